using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Station.Tests.Web;

/// <summary>What an operator does and sees at the page.</summary>
internal static class OperatorScreen
{
    private const int Control = 2;

    public static Task LiveAsync(this IPage page) => Expect(page.Locator("html")).ToHaveAttributeAsync("data-contact", "live");

    public static Task StateAsync(this IPage page, string state, string socket = "A") =>
        Expect(page.Locator($"#socket-{socket}")).ToHaveAttributeAsync("data-state", state);

    public static Task PushAsync(this IPage page, string button, string within = "main") =>
        page.Locator(within).GetByRole(AriaRole.Button, new() { Name = button }).ClickAsync();

    /// <summary>Scans each label, as a keyboard wedge that ends with Enter does.</summary>
    public static async Task ScanAsync(this IPage page, params string[] labels)
    {
        await page.LiveAsync();
        foreach (var label in labels)
        {
            await page.KeysAsync($"{label}\r");
        }
    }

    /// <summary>Types a line at a person's speed, and presses Enter.</summary>
    public static async Task TypeSlowlyAsync(this IPage page, string text)
    {
        await page.LiveAsync();
        await page.KeysAsync($"{text}\r", secondsApart: 0.3);
    }

    /// <summary>
    /// Presses a key for each character, and Ctrl with a key for a control character. The keys carry their own times, so the page
    /// sees the same rhythm however busy this machine is.
    /// </summary>
    public static async Task KeysAsync(this IPage page, string text, double secondsApart = 0.005)
    {
        await page.LoadedAsync();
        var browser = await page.Context.NewCDPSessionAsync(page);
        var time = await page.EvaluateAsync<double>(
            "seconds => (window.keysEnd = Math.max(window.keysEnd ?? 0, Date.now() / 1000) + 0.5 + seconds) - seconds",
            text.Length * secondsApart);
        List<Task> presses = [];
        foreach (var character in text)
        {
            var (key, typed, code, modifiers) = character switch
            {
                '\r' => ("Enter", "\r", 13, 0),
                '\t' => ("Tab", "", 9, 0),
                < ' ' => ($"{char.ToLowerInvariant((char)(character + '@'))}", "", 0, Control),
                _ => ($"{character}", $"{character}", 0, 0),
            };
            time += secondsApart;
            presses.AddRange(((string[])["keyDown", "keyUp"]).Select(type => browser.SendAsync("Input.dispatchKeyEvent", new()
            {
                ["type"] = type,
                ["key"] = key,
                ["text"] = type == "keyDown" ? typed : "",
                ["windowsVirtualKeyCode"] = code,
                ["modifiers"] = modifiers,
                ["timestamp"] = time,
            })));
        }

        await Task.WhenAll(presses);
    }

    /// <summary>From now on, notes the pitch of each tone that the page plays.</summary>
    public static Task ListenAsync(this IPage page) => page.EvaluateAsync(
        "() => { window.tones = []; OscillatorNode.prototype.start = function () { tones.push(this.frequency.value); }; "
        + "OscillatorNode.prototype.stop = () => {}; }");

    public static Task HeardAsync(this IPage page, int hertz) => page.WaitForFunctionAsync("hertz => tones.includes(hertz)", hertz);
}
