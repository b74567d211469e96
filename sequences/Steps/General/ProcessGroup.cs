using System.Diagnostics;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Station.Sequences;

/// <summary>
/// A process and all that it starts. A child whose parent has exited is no longer in its tree, so they are also held in a session on
/// Linux, and in a job on Windows.
/// </summary>
internal sealed class ProcessGroup : IDisposable
{
    private const int KillSignal = 9;

    // .NET cannot start a process in a session of its own. This program does, and then becomes it, under the same id.
    private static readonly string? SetSid = OperatingSystem.IsLinux() ? Array.Find(["/usr/bin/setsid", "/bin/setsid"], File.Exists) : null;

    private readonly SafeWaitHandle? job;
    private int isEnded;

    public ProcessGroup(ProcessStartInfo start)
    {
        if (SetSid is not null)
        {
            start.ArgumentList.Insert(0, start.FileName);
            start.FileName = SetSid;
        }

        Leader = Process.Start(start)!;
        if (OperatingSystem.IsWindows())
        {
            job = CreateJobObjectW(attributes: 0, name: 0);
            AssignProcessToJobObject(job, Leader.SafeHandle);
        }
    }

    public Process Leader { get; }

    /// <summary>Kills whatever still runs. Only the first call does, since the id may be another's afterwards.</summary>
    public void End()
    {
        if (Interlocked.Exchange(ref isEnded, 1) == 1)
        {
            return;
        }

        if (!Leader.HasExited)
        {
            Leader.Kill(entireProcessTree: true);
        }

        // Either fails only where nothing is left.
        _ = job is not null ? TerminateJobObject(job, exitCode: 1) : SetSid is not null && kill(-Leader.Id, KillSignal) == 0;
    }

    public void Dispose()
    {
        End();
        job?.Dispose();
        Leader.Dispose();
    }

    [DllImport("libc")]
    private static extern int kill(int process, int signal);

    [DllImport("kernel32")]
    private static extern SafeWaitHandle CreateJobObjectW(nint attributes, nint name);

    [DllImport("kernel32")]
    private static extern bool AssignProcessToJobObject(SafeWaitHandle job, SafeProcessHandle process);

    [DllImport("kernel32")]
    private static extern bool TerminateJobObject(SafeWaitHandle job, uint exitCode);
}
