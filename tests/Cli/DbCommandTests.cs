using Station.Tests.Db;

namespace Station.Tests.Cli;

public sealed class DbCommandTests : IDisposable
{
    private readonly History history = new();

    public void Dispose() => history.Dispose();

    [Fact]
    public async Task Damage_is_found_with_its_exit_code_and_a_backup_mends_it()
    {
        await history.AddAsync(history.Volts("U1", 3.3));
        var backup = (await DbAsync("backup", "--keep", "1")).Expect(0).Json.GetProperty("file").GetString();
        Harm.Do("bad page", history.Folder.Database);

        Assert.Equal("damage", (await DbAsync("verify")).Expect(3).Json.GetProperty("problems")[0].GetProperty("kind").GetString());
        var aside = (await DbAsync("restore", backup)).Expect(0).Json.GetProperty("kept_aside").GetString();
        Assert.Contains("is damaged", (await DbAsync("restore", Path.Combine(aside, "station.db"))).Expect(2).Errors);
        Assert.True((await DbAsync("verify")).Expect(0).Json.GetProperty("ok").GetBoolean());
    }

    private Task<Finished> DbAsync(params string[] arguments) => StationProcess.RunAsync(history.Path, ["db", .. arguments, "--json"]);
}
