using System.Net;
using Station.Db;
using Station.Simulation;
using Station.Web;

namespace Station.Tests.Web;

public sealed class DoorTests : IDisposable
{
    private static readonly IPAddress Here = IPAddress.Loopback, Elsewhere = IPAddress.Parse("192.0.2.7");

    private readonly TempFolder folder = new();
    private readonly SimulatedClock clock = new(DateTimeOffset.UnixEpoch.AddYears(56));
    private readonly Door door;
    private readonly Accounts accounts;

    public DoorTests() => (door, accounts) = (new(new(folder.Path), "EOL-1", clock), new(new(folder.Path), "EOL-1", "the test", clock));

    [Fact]
    public async Task Five_wrong_passwords_shut_a_name_out_for_five_minutes_however_they_are_sent()
    {
        await accounts.AddUserAsync("Ada", new(Role.Engineer, "right password"));
        var denials = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => DenialAsync(() => door.CheckPasswordAsync("ada", "x", Here))));
        Assert.Equal(5, denials.Count(denial => denial == Denial.WrongPassword));
        Assert.Equal(Denial.TooManyTries, await DenialAsync(() => door.CheckPasswordAsync(" ADA", "right password", Elsewhere)));

        await clock.WaitAsync(TimeSpan.FromMinutes(5), default);
        Assert.Equal("Ada", (await door.CheckPasswordAsync("ada", "right password", Here)).Name);
    }

    [Fact]
    public async Task A_badge_works_only_at_the_station_and_cannot_be_guessed_at()
    {
        await accounts.AddUserAsync("op", new(Badge: "Badge-7"));
        Assert.Equal("op", (await door.CheckBadgeAsync("]C0ｂADGE-7\r\n", Here)).Name);
        Assert.Equal(Denial.BadgeFromAfar, await DenialAsync(() => door.CheckBadgeAsync("Badge-7", Elsewhere)));
        Assert.Equal(Denial.WrongPassword, await DenialAsync(() => door.CheckPasswordAsync("op", "", Here)));
        for (var guess = 0; guess < 20; guess++)
        {
            Assert.Equal(Denial.UnknownBadge, await DenialAsync(() => door.CheckBadgeAsync($"B{guess}", Here)));
        }

        Assert.Equal(Denial.TooManyTries, await DenialAsync(() => door.CheckBadgeAsync("Badge-7", Here)));
    }

    [Fact]
    public async Task A_session_ends_with_time_or_with_any_change_to_its_user()
    {
        var user = await accounts.AddUserAsync("ada", new(Role.Admin, "right password"));
        var session = await door.BeginSessionAsync(user, byBadge: false, Here);
        Assert.Equal(new("ada", Role.Admin), await door.SessionAsync(session));
        var changed = await accounts.ChangeUserAsync("ada", new(Role.Quality));
        Assert.Null(await door.SessionAsync(session));
        await Assert.ThrowsAsync<DeniedException>(() => door.BeginSessionAsync(user, byBadge: false, Here));

        session = await door.BeginSessionAsync(changed, byBadge: false, Here);
        await clock.WaitAsync(TimeSpan.FromHours(14), default);
        Assert.Null(await door.SessionAsync(session));
    }

    [Fact]
    public async Task No_secret_is_stored_or_logged_as_it_is()
    {
        await accounts.AddUserAsync("ada", new(Role.Admin, "right password", "BADGE-7"));
        var token = await accounts.AddTokenAsync("mes", Role.Quality);
        await DenialAsync(() => door.CheckPasswordAsync("right password", "ada", Here));
        var stored = string.Concat(Directory.GetFiles(folder.Path).Select(File.ReadAllText));
        Assert.Contains("ada", stored, StringComparison.Ordinal);
        Assert.All(["right password", "BADGE-7", token], secret => Assert.DoesNotContain(secret, stored, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("http://127.0.0.1:1;http://localhost:2;http://[::1]:3", "", true, true)]
    [InlineData("http://127.0.0.1:1", "", false, false)]
    [InlineData("http://127.0.0.1:1;http://*:2", "", true, false)]
    [InlineData("http://0.0.0.0:1", "", true, false)]
    [InlineData("http://127.0.0.1:1", "proxy.example", true, false)]
    public void Only_a_simulated_station_on_loopback_may_go_without_signing_in(string urls, string host, bool simulated, bool isOpen) =>
        Assert.Equal(isOpen, Visitors.MayBeOpen(
            new("EOL-1", new(folder.Path), simulated, null, clock), Listening.Read(urls, host is "" ? [] : [host], null, null, null)));

    [Theory]
    [InlineData("/quality?lot=L1", "/quality?lot=L1")]
    [InlineData("//other.example", "/")]
    [InlineData("/\\other.example", "/")]
    [InlineData("https://other.example", "/")]
    [InlineData("/a\r\nb", "/")]
    public void Signing_in_leads_back_only_to_our_own_pages(string back, string expected) =>
        Assert.Equal(expected, SignInRoutes.Local(back));

    public void Dispose()
    {
        door.Dispose();
        folder.Dispose();
    }

    private static async Task<Denial> DenialAsync(Func<Task> attempt) => (await Assert.ThrowsAsync<DeniedException>(attempt)).Denial;
}
