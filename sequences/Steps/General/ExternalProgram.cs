using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using Station.Domain;

namespace Station.Sequences;

/// <summary>A program that a sequence names. It is started with an argument list and no shell, in the sequence's folder.</summary>
internal sealed class ExternalProgram
{
    private const int MaxOutput = 16 << 20;
    private const int ErrorTail = 500;
    private const int KilledByInterrupt = 130, KilledByTerminate = 143;

    private readonly string name;
    private readonly string path;
    private readonly string folder;

    /// <exception cref="BadInputException">It is neither beside the sequence nor on the PATH.</exception>
    public ExternalProgram(string name, string folder)
    {
        var searched = name == Path.GetFileName(name) ? Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) : null;
        string[] endings = OperatingSystem.IsWindows() ? ["", ".exe"] : [""];
        (this.name, this.folder) = (name, folder);
        path = (searched ?? []).Prepend(folder)
            .SelectMany(place => endings, (place, ending) => Path.Combine(place, name + ending))
            .Where(File.Exists).Select(Path.GetFullPath).FirstOrDefault()
            ?? throw new BadInputException($"'{name}' is neither beside the sequence nor on the PATH. Put its arguments under 'args'.");
    }

    /// <summary>Its standard output. It is killed on cancellation or once it prints too much. Its children end with it.</summary>
    /// <exception cref="StationFaultException">It could not start, printed too much, or exited with other than 0.</exception>
    public async Task<byte[]> RunAsync(
        IEnumerable<string> arguments, IReadOnlyDictionary<string, string?> variables, CancellationToken cancellation)
    {
        using var group = Start(arguments, variables);
        var process = group.Leader;

        // Its input is closed so that it cannot eat the next scan.
        process.StandardInput.Close();
        var output = ReadAsync(group, process.StandardOutput, cancellation);
        var errors = ReadAsync(group, process.StandardError, cancellation);
        await process.WaitForExitAsync(cancellation);

        // A child that was left behind would hold the pipes open.
        group.End();
        await Task.WhenAll(output, errors).WaitAsync(cancellation);
        if (process.ExitCode is KilledByInterrupt or KilledByTerminate)
        {
            // A service's stop reaches the child too. Give our own signal time to arrive, so that the run is aborted and not an error.
            await Task.Delay(TimeSpan.FromMilliseconds(250), cancellation);
        }

        var complaint = Encoding.UTF8.GetString([.. (await errors).TakeLast(ErrorTail)]).Trim();
        return process.ExitCode == 0
            ? await output
            : throw new StationFaultException($"{name} exited with code {process.ExitCode}. {complaint}".Trim());
    }

    public override string ToString() => name;

    private ProcessGroup Start(IEnumerable<string> arguments, IReadOnlyDictionary<string, string?> variables)
    {
        var start = new ProcessStartInfo(path, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // It may hold a password, and what the program prints goes into the record.
        start.Environment.Remove("STATION_SERVER");
        foreach (var (variable, value) in variables)
        {
            start.Environment[variable] = value;
        }

        try
        {
            return new(start);
        }
        catch (Win32Exception exception)
        {
            throw new StationFaultException($"{name} cannot be started: {exception.Message}", exception);
        }
    }

    private async Task<byte[]> ReadAsync(ProcessGroup group, StreamReader pipe, CancellationToken cancellation)
    {
        using var content = new MemoryStream();
        var buffer = new byte[16 * 1024];
        for (int count; (count = await pipe.BaseStream.ReadAsync(buffer, cancellation)) > 0;)
        {
            if (content.Length + count > MaxOutput)
            {
                group.End();
                throw new StationFaultException($"{name} printed more than the limit of 16 MiB.");
            }

            content.Write(buffer, 0, count);
        }

        return content.ToArray();
    }
}
