namespace Station.Links;

/// <summary>Holds commands back until an answer is needed, so that they share a round trip. Each still gets its own replies.</summary>
internal sealed class MpsseQueue(FtdiChannel.Exchange exchange)
{
    private List<(Action<MpsseBatch> Build, Action<byte[]> Take)> waiting = [];

    public void Add(Action<MpsseBatch> build, Action<byte[]> take) => waiting.Add((build, take));

    /// <summary>Sends what is waiting and then this, and returns the replies to this.</summary>
    public async Task<byte[]> SendAsync(Action<MpsseBatch> build)
    {
        byte[] reply = [];
        Add(build, bytes => reply = bytes);
        await FlushAsync();
        return reply;
    }

    public async Task FlushAsync()
    {
        if (waiting is [])
        {
            return;
        }

        (var parts, waiting) = (waiting, []);
        var ranges = new Range[parts.Count];
        var replies = await exchange(batch =>
        {
            foreach (var (index, part) in parts.Index())
            {
                var before = batch.Owed;
                part.Build(batch);
                ranges[index] = before..batch.Owed;
            }
        });
        foreach (var (part, range) in parts.Zip(ranges))
        {
            part.Take(replies[range]);
        }
    }
}
