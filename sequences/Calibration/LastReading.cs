using Station.Devices;

namespace Station.Sequences;

/// <summary>
/// A CL-200A does not answer its trigger, and after a lost one it repeats its last reading. So a reading that equals the one before
/// to the last digit is taken again. One of these lives as long as the socket.
/// </summary>
internal sealed class LastReading
{
    private IReadOnlyList<LightReading> last = [];

    public async Task<IReadOnlyList<LightReading>> FreshAsync(Func<Task<IReadOnlyList<LightReading>>> measure)
    {
        var reading = await measure();
        return last = reading.SequenceEqual(last) ? await measure() : reading;
    }
}
