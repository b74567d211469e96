using Station.Db;

namespace Station.Tests.Db;

public sealed class VerificationTests : IDisposable
{
    private readonly History history = new();

    private DataFolder Folder => history.Folder;

    public void Dispose() => history.Dispose();

    [Theory]
    [MemberData(nameof(Harm.All), MemberType = typeof(Harm))]
    [InlineData("DROP TRIGGER endings_unchanged")]
    public async Task Damage_is_found_and_the_file_is_left_as_it_is(string harm)
    {
        await history.AddAsync(history.Volts("U1", 3.3));
        var damaged = Harm.Do(harm, Folder.Database);

        Assert.Equal(ProblemKind.Damage, (await VerifyAsync()).Problems[0].Kind);
        Assert.Equal(damaged, File.ReadAllBytes(Folder.Database));
    }

    [Theory]
    [InlineData("endings_unchanged", "UPDATE endings SET verdict = 'pass'", "stored as pass, where its steps make it fail")]
    [InlineData("steps_unchanged", "UPDATE steps SET verdict = 'pass'", "Step 'rail' is stored as pass")]
    [InlineData("measurements_unchanged", "UPDATE measurements SET verdict = 'pass'", "'volts' is stored as pass, with the value 9")]
    [InlineData("measurements_unchanged", "UPDATE measurements SET number = 3.5", "'volts' is stored as fail, with the value 3.5")]
    [InlineData("endings_undeleted", "DELETE FROM endings", "Its verdict is missing")]
    [InlineData("steps_undeleted", "DELETE FROM steps", "whose row in steps is missing")]
    [InlineData("quantities_unchanged", "UPDATE quantities SET limits = 'x'", "It cannot be read")]
    public async Task A_record_that_was_tampered_with_is_found_although_its_guard_was_put_back(string trigger, string sql, string found)
    {
        await history.AddAsync(history.Volts("U1", 9));
        Assert.True((await VerifyAsync()).Ok);

        Harm.Do($"DROP TRIGGER {trigger}; {sql}; CREATE TRIGGER {trigger} BEFORE UPDATE ON runs BEGIN SELECT 1; END", Folder.Database);

        Assert.Contains(found, (await VerifyAsync()).Problems[0].Message);
    }

    [Fact]
    public async Task An_imported_run_keeps_its_testers_verdict_and_one_of_our_own_does_not()
    {
        using (var store = await ImportStore.OpenAsync(Folder))
        {
            await store.AddAsync([new(history.Volts("WAIVED", 9) with { Verdict = Verdict.Pass }, HasOwnId: true)]);
        }

        await history.AddAsync(history.Volts("OURS", 9) with { Verdict = Verdict.Pass });

        var found = await VerifyAsync();
        Assert.Equal((2, "OURS", ProblemKind.Verdict), (found.Runs, Assert.Single(found.Problems).Serial, found.Problems[0].Kind));
    }

    private Task<Verification> VerifyAsync() => Verification.OfAsync(Folder, Folder.Database);
}
