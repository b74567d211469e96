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
            .FirstOrDefault(File.Exists)
            ?? throw new BadInputException($"'{name}' is neither beside the sequence nor on the PATH. Put its arguments under 'args'.");
    }

    /// <summary>Its standard output. It is killed, with its children, on cancellation or once it prints too much.</summary>
    /// <exception cref="StationFaultException">It could not start, printed too much, or exited with other than 0.</exception>
    public async Task<byte[]> RunAsync(
        IEnumerable<string> arguments, IReadOnlyDictionary<string, string?> variables, CancellationToken cancellation)
    {
        using var process = Start(arguments, variables);
        try
        {
            // Its input is closed so that it cannot eat the next scan.
            process.StandardInput.Close();
            var (output, errors) =
                (ReadAsync(process, process.StandardOutput, cancellation), ReadAsync(process, process.StandardError, cancellation));
            await Task.WhenAll(output, errors, process.WaitForExitAsync(cancellation)).WaitAsync(cancellation);
            if (process.ExitCode is KilledByInterrupt or KilledByTerminate)
            {
                // Ctrl-C reaches the child too. Give our own copy time to arrive, so that the run is aborted and not an error.
                await Task.Delay(TimeSpan.FromMilliseconds(250), cancellation);
            }

            var complaint = Encoding.UTF8.GetString([.. (await errors).TakeLast(ErrorTail)]).Trim();
            return process.ExitCode == 0
                ? await output
                : throw new StationFaultException($"{name} exited with code {process.ExitCode}. {complaint}".Trim());
        }
        finally
        {
            if (!process.HasExited)
            {
                process.Kill(entireProcessTree: true);
            }
        }
    }

    public override string ToString() => name;

    private Process Start(IEnumerable<string> arguments, IReadOnlyDictionary<string, string?> variables)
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
            return Process.Start(start)!;
        }
        catch (Win32Exception exception)
        {
            throw new StationFaultException($"{name} cannot be started: {exception.Message}", exception);
        }
    }

    private async Task<byte[]> ReadAsync(Process process, StreamReader pipe, CancellationToken cancellation)
    {
        using var content = new MemoryStream();
        var buffer = new byte[16 * 1024];
        for (int count; (count = await pipe.BaseStream.ReadAsync(buffer, cancellation)) > 0;)
        {
            if (content.Length + count > MaxOutput)
            {
                process.Kill(entireProcessTree: true);
                throw new StationFaultException($"{name} printed more than the limit of 16 MiB.");
            }

            content.Write(buffer, 0, count);
        }

        return content.ToArray();
    }
}
