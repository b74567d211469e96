using System.Collections.Concurrent;

namespace Station.Links;

/// <summary>Runs blocking calls in turn on a thread of their own, which can be left behind if one never returns.</summary>
internal sealed class FtdiThread : IDisposable
{
    private readonly BlockingCollection<Action> calls = [];
    private readonly TimeProvider time;
    private readonly Thread thread;

    public FtdiThread(TimeProvider time)
    {
        this.time = time;
        thread = new Thread(Serve) { IsBackground = true, Name = "FTDI" };
        thread.Start();
    }

    public bool IsAlive => thread.IsAlive;

    /// <exception cref="TimeoutException">The call has not returned. It still may, and later calls wait behind it.</exception>
    public Task<T> RunAsync<T>(Func<T> call)
    {
        var result = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        var bounded = result.Task.WaitAsync(FtdiLimits.Call, time);
        calls.Add(() =>
        {
            try
            {
                result.SetResult(call());
            }
            catch (Exception exception)
            {
                result.SetException(exception);
            }
        });
        return bounded;
    }

    /// <summary>The thread ends once it has made the calls that it was given.</summary>
    public void Dispose() => calls.CompleteAdding();

    private void Serve()
    {
        foreach (var call in calls.GetConsumingEnumerable())
        {
            call();
        }
    }
}
