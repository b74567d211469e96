using Station.Db;
using Station.Executive;
using static Microsoft.Playwright.Assertions;

namespace Station.Tests.Web;

[Collection(Browser.Name)]
public sealed class RoleTests(Browser browser)
{
    private const string Asked =
        """
        product: P
        version: 1
        rules: { retests: 0, failures_in_a_row: 2, service_after: 2 }
        steps:
          - { name: lit, do: prompt, with: { message: Lit? }, advice: Put it in the red bin. }
        """;

    [BrowserFact]
    public async Task Each_role_opens_its_own_pages_and_no_others()
    {
        await using var station = await (await new ServedStation().WithSequence(Asked).WithUsersAsync()).SimulateAsync();
        (await station.CommandAsync("run", "sequence.yaml", "--simulate", "--scan", "U1")).Expect(3);
        string[] paths = ["/", "/barcodes", "/admin"];
        var allowed = new Dictionary<string, string> { ["operator"] = "yyn", ["quality"] = "yyn", ["engineer"] = "yyn", ["admin"] = "yyy" };

        var page = await browser.OpenAsync(station);
        await page.InspectAsync("sign-in");
        foreach (var path in paths)
        {
            await page.GotoAsync(path);
            Assert.Contains("/sign-in", page.Url, StringComparison.Ordinal);
        }

        foreach (var (role, expected) in allowed)
        {
            await page.GotoAsync("/sign-in?back=/barcodes");
            await page.SignInAsync(role);
            await page.ShowsAsync("#who", role);
            var got = "";
            foreach (var path in paths)
            {
                got += (await page.APIRequest.GetAsync(path)).Status switch { 200 => "y", 403 => "n", var other => $"{other}" };
            }

            Assert.Equal((role, expected), (role, got));
        }

        // A cookie is no key to the API.
        Assert.Equal(401, (await page.APIRequest.GetAsync("/api/status")).Status);
    }

    [BrowserFact]
    public async Task Quality_may_watch_and_stop_but_not_test_even_with_the_buttons_forced()
    {
        await using var station = await (await new ServedStation().WithSequence(Asked).WithUsersAsync()).SimulateAsync();
        var (tester, watcher) = (await browser.OpenAsync(station), await browser.OpenAsync(station));
        await watcher.SignInAsync("quality");
        await watcher.ScanAsync("U1");
        await watcher.ShowsAsync("#notice", "may not test");
        Assert.Empty(await station.RunsOfAsync("U1"));

        await tester.KeysAsync("badge-7\r");
        await tester.ScanAsync("U1");
        await watcher.ShowsAsync("#next", "Watching only");
        await watcher.StateAsync("asking");
        await watcher.EvaluateAsync(
            "() => { answers = document.querySelector('.answers'); answers.disabled = false; answers.firstElementChild.click(); }");
        await watcher.ShowsAsync("#notice", "may not test");
        await watcher.PushAsync("Stop");
        await tester.StateAsync("stopped");
        Assert.Equal(("operator", Verdict.Aborted), (await station.RunsOfAsync("U1")).Select(run => (run.Operator, run.Verdict)).Single());

        // The next shift's badge takes over the page, and gives an engineer no more than an operator's rights.
        await station.Accounts.ChangeUserAsync("engineer", new(Badge: "BADGE-8"));
        await tester.ScanAsync("BADGE-8");
        await tester.ShowsAsync("#who", "engineer Operator");
        await tester.LiveAsync();
        (await station.CommandAsync("user", "disable", "engineer")).Expect(0);
        await tester.ShowsAsync("h1", "Sign in");
        await tester.KeysAsync("BADGE-8\r");
        await tester.ShowsAsync(".notice", "not known");
    }

    [BrowserFact]
    public async Task A_line_rule_gives_way_only_to_an_engineer_with_a_reason_and_that_is_logged()
    {
        await using var station = await (await new ServedStation().WithSequence(Asked).WithUsersAsync()).SimulateAsync();
        var page = await browser.OpenAsync(station);
        await page.SignInAsync("operator");
        await page.ScanAsync("U1");
        await page.PushAsync("No", ".answers");
        await page.ShowsAsync(".advice", "red bin");
        await page.TypeSlowlyAsync("U1");
        await page.ShowsAsync(".advice", "Tested too often");

        await page.PushAsync("Override");
        await ConfirmAsync("<i>new</i> cable", "quality");
        await page.ShowsAsync(".errand p", "Only an engineer");
        await page.InspectAsync("override");
        await ConfirmAsync(" ", "engineer");
        await page.ShowsAsync(".errand p", "Give a reason");
        await CarryOutAsync("<i>new</i> cable", "engineer");
        await page.PushAsync("No", ".answers");
        await page.StateAsync("fail");

        await page.ScanAsync("U2");
        await page.PushAsync("No", ".answers");
        await page.ShowsAsync("#socket-A", "Too many failures");
        await page.ScanAsync("SOCKET:A");
        await page.ShowsAsync(".verdict", "LOCKED");
        await page.InspectAsync("locked");
        await page.PushAsync("Unlock");
        await CarryOutAsync("cleaned", "engineer");
        await page.StateAsync("ready");
        await page.PushAsync("Record service");
        await CarryOutAsync("new pins", "admin");
        await Expect(page.Locator(".errands button")).ToHaveCountAsync(0);

        await page.ScanAsync("U1");
        await page.PushAsync("Repair note");
        await CarryOutAsync("new LED", "engineer");
        await page.StateAsync("ready");
        await page.ScanAsync("U1");
        await page.PushAsync("Yes");
        await page.StateAsync("pass");

        var audit = (await new AuditLog(station.Data).LatestAsync(3)).Reverse().ToList();
        Assert.Equal(
            [(AuditAction.Override, "engineer"), (AuditAction.SocketUnlocked, "engineer"), (AuditAction.SocketServiced, "admin")],
            audit.Select(entry => (entry.Action, entry.Actor)));
        Assert.Contains("<i>new</i> cable", audit[0].Detail, StringComparison.Ordinal);

        async Task CarryOutAsync(string reason, string name)
        {
            await ConfirmAsync(reason, name);
            await Expect(page.Locator(".errand")).ToHaveCountAsync(0);
        }

        async Task ConfirmAsync(string reason, string name)
        {
            await page.FillAsync(".errand .reason input", reason);
            await page.GetByLabel("Engineer").FillAsync(name);
            await page.GetByLabel("Password").FillAsync(ServedStation.Password);
            await page.PushAsync("Confirm");
        }
    }

    [BrowserFact]
    public async Task An_admin_manages_users_and_tokens_and_reads_who_did_what()
    {
        await using var station = await (await new ServedStation().WithSequence(Asked).WithUsersAsync()).SimulateAsync();
        var page = await browser.OpenAsync(station, "/admin");
        await page.SignInAsync("admin", "not the password");
        await page.ShowsAsync(".notice", "wrong");
        await page.SignInAsync("admin");

        await page.FillAsync("#user-form [name=name]", "<b>王</b>");
        await page.FillAsync("#user-form [name=password]", "short");
        await page.PushAsync("Add user");
        await page.ShowsAsync(".notice", "8 to 256");
        await page.FillAsync("#user-form [name=name]", "<b>王</b>");
        await page.FillAsync("#user-form [name=badge]", "0012");
        await page.PushAsync("Add user");
        await page.PushAsync("Disable", "tr:has(th:text-is('<b>王</b>'))");
        await page.ShowsAsync("#audit", "Changed <b>王</b>: disabled");
        await page.ShowsAsync("#audit", "sign-in-refused");

        await page.FillAsync("#token-form [name=token]", "mes");
        await page.PushAsync("Make token");
        using var mes = await station.ClientAsync();
        mes.DefaultRequestHeaders.Authorization = new("Bearer", await page.TextContentAsync("#secret"));
        await page.InspectAsync("admin");
        Assert.True((await mes.GetAsync("/api/status")).IsSuccessStatusCode);
        await page.PushAsync("Revoke");
        await page.ShowsAsync("#audit", "Revoked mes");
        Assert.Equal(401, (int)(await mes.GetAsync("/api/status")).StatusCode);

        // A form with no anti-forgery token does nothing, and a cookie that was copied dies with its session.
        var forged = page.APIRequest.CreateFormData().Set("_handler", "users").Set("disable", "quality");
        Assert.Equal(400, (await page.APIRequest.PostAsync("/admin", new() { Form = forged })).Status);
        var cookies = await page.Context.CookiesAsync();
        await page.PushAsync("Sign out", "header");
        await page.ShowsAsync("h1", "Sign in");
        await page.Context.AddCookiesAsync(
            cookies.Select(each => new Microsoft.Playwright.Cookie { Name = each.Name, Value = each.Value, Url = station.Url }));
        await page.GotoAsync("/admin");
        await page.ShowsAsync("h1", "Sign in");
    }
}
