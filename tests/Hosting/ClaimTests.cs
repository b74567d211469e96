using System.Net;
using System.Net.Sockets;
using Station.Hosting;
using Station.Links;

namespace Station.Tests.Hosting;

public sealed class ClaimTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("localhost")]
    [InlineData("127.1")]
    [InlineData("[::ffff:127.0.0.1]")]
    public void A_supply_is_one_socket_under_every_name_of_its_host(string host)
    {
        // Nothing connects. Holding the port keeps it from every other test.
        using var port = new TcpListener(IPAddress.Loopback, 0);
        port.Start();
        var number = ((IPEndPoint)port.LocalEndpoint).Port;

        AssertOneSocket($"tcp://127.0.0.1:{number}", $"tcp://{host}:{number}");
    }

    [UnixTheory]
    [InlineData("ttyUSB0?baud=9600&framing=8N1")]
    [InlineData("by-id/usb-supply")]
    [InlineData("by-id/../ttyUSB0")]
    public void A_serial_port_is_one_socket_at_any_speed_and_by_any_path(string spelling)
    {
        folder.Write("ttyUSB0", "");
        File.CreateSymbolicLink(Path.Combine(Directory.CreateDirectory(folder["by-id"]).FullName, "usb-supply"), "../ttyUSB0");

        AssertOneSocket($"serial://{folder.Path}/ttyUSB0", $"serial://{folder.Path}/{spelling}");
    }

    private static SocketClaim Claim(string supply) =>
        SocketClaim.Take("A", new() { Urls = new Dictionary<string, LinkUrl> { ["supply"] = LinkUrl.Parse(supply) } });

    private static void AssertOneSocket(string one, string other)
    {
        using (var first = Claim(one))
        {
            first.MayBeOn = true;
            Assert.Contains("in use by another Station process", Assert.Throws<StationFaultException>(() => Claim(other)).Message);
        }

        using var next = Claim(other);
        Assert.True(next.MayBeOn);
        next.MayBeOn = false;
    }
}
