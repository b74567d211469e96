using System.Text;

namespace Lamps;

internal sealed class SimulatedLamp(IReadOnlySet<string> defects) : CustomSimulator
{
    public override byte[] Receive(ReadOnlySpan<byte> bytes) => Encoding.ASCII.GetBytes(Encoding.ASCII.GetString(bytes) switch
    {
        "POWER ON\n" => "ON\n",
        "POWER OFF\n" => defects.Contains("stuck-on") ? "ON\n" : "OFF\n",
        "FAN? 1\n" or "FAN? 2\n" => defects.Contains("slow-fan") ? "900\n" : "2400\n",
        _ => "",
    });
}
