using System.Text;
using Station.Hosting;
using Station.Links;

namespace Station.Tests.Links;

/// <summary>Text over a stream, from either end.</summary>
internal static class FarEnd
{
    /// <summary>Only a broken link takes this long.</summary>
    public static readonly TimeSpan Eventually = TimeSpan.FromSeconds(30);

    public static Task SayAsync(this IStreamLink link, string text) => link.WriteAsync(Encoding.ASCII.GetBytes(text), default);

    public static async Task<string> HearAsync(this IStreamLink link) =>
        Encoding.ASCII.GetString(await link.ReadAsync(Eventually, default));

    public static async Task AskAsync(this IStreamLink link, string text)
    {
        await link.DiscardAsync(default);
        await link.SayAsync(text);
    }

    public static void Say(this IClientSide instrument, string text) => instrument.Send(Encoding.ASCII.GetBytes(text));

    public static void Expect(this IClientSide instrument, string text)
    {
        var heard = "";
        SpinWait.SpinUntil(() => (heard += Encoding.ASCII.GetString(instrument.Receive())).Length >= text.Length, Eventually);
        Assert.Equal(text, heard);
    }
}
