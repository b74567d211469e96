using System.Diagnostics;
using System.Text;
using System.Text.Json;

namespace Station.Tests.Support;

internal sealed record Finished(int ExitCode, string Output, string Errors)
{
    public JsonElement Json => JsonElement.Parse(Output);

    public IReadOnlyList<JsonElement> JsonLines =>
        [.. Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line))];

    public Finished Expect(int exitCode)
    {
        Assert.True(ExitCode == exitCode, $"Expected exit code {exitCode}, got {ExitCode}.\n{Output}\n{Errors}");
        Assert.DoesNotContain("   at ", Errors, StringComparison.Ordinal);
        return this;
    }
}

/// <summary>The <c>station</c> program as a real process.</summary>
internal sealed class StationProcess : IDisposable
{
    // Only so that a hang ends the test. Nothing is asserted about time.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly Process process;
    private readonly StringBuilder errors = new();
    private readonly Task<string> output;

    /// <param name="command">The program and its arguments. Use <see cref="Command"/> for Station itself.</param>
    public StationProcess(string folder, IReadOnlyList<string> command, IEnumerable<KeyValuePair<string, string>>? environment = null)
    {
        var start = new ProcessStartInfo(command[0], command.Skip(1))
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(false),
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };

        // No test may reach a server that this computer's user has named, or its service manager.
        start.Environment.Remove(Station.Db.FactoryServer.Variable);
        start.Environment.Remove(Station.Cli.Systemd.Variable);
        foreach (var (name, value) in environment ?? [])
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start)!;
        output = process.StandardOutput.ReadToEndAsync();
    }

    public StreamWriter Input => process.StandardInput;

    public static string[] Command(params string[] arguments) =>
    [
        Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", Path.Combine(AppContext.BaseDirectory, "station.dll"),
        .. arguments,
    ];

    public static Task<Finished> RunAsync(string folder, params string[] arguments) => PipeAsync("", folder, arguments);

    public static async Task<Finished> PipeAsync(string input, string folder, params string[] arguments)
    {
        using var station = new StationProcess(folder, Command(arguments));
        await station.Input.WriteAsync(input);
        return await station.FinishAsync();
    }

    /// <summary>Returns once standard error, where progress goes under --json, has shown this text.</summary>
    public async Task SeenAsync(string text)
    {
        while (await NextLineAsync() is { } line)
        {
            if (line.Contains(text, StringComparison.Ordinal))
            {
                return;
            }
        }

        Assert.Fail($"The process ended without showing '{text}':\n{errors}");
    }

    /// <summary>Of standard error. Null at its end.</summary>
    public async Task<string?> NextLineAsync()
    {
        var line = await process.StandardError.ReadLineAsync().WaitAsync(Patience);
        errors.AppendLine(line);
        return line;
    }

    public bool HasExited => process.HasExited;

    /// <summary>SIGKILL, at once.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public async Task TypeAsync(string text)
    {
        await Input.WriteAsync(text);
        await Input.FlushAsync();
    }

    /// <summary>Waits for it to exit by itself, with its input still open.</summary>
    public Task ExitAsync() => process.WaitForExitAsync().WaitAsync(Patience);

    /// <summary>All that standard error has shown up to the last text that was waited for.</summary>
    public string Shown => errors.ToString();

    /// <param name="signal">Such as TERM.</param>
    public async Task SignalAsync(string signal)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{signal} {process.Id}"]);
        await kill.WaitForExitAsync();
    }

    /// <summary>Ends its input, and waits for it to exit.</summary>
    public async Task<Finished> FinishAsync()
    {
        try
        {
            Input.Close();
        }
        catch (IOException)
        {
            // Something was typed after it died, which broke the pipe. Its exit code says how it died.
        }

        errors.Append(await process.StandardError.ReadToEndAsync().WaitAsync(Patience));
        await ExitAsync();
        return new(process.ExitCode, await output, errors.ToString());
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.Dispose();
    }
}

/// <summary>A test that needs signals or a POSIX shell.</summary>
internal sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "This needs signals or a POSIX shell." : null;
}

/// <inheritdoc cref="UnixFactAttribute"/>
internal sealed class UnixTheoryAttribute : TheoryAttribute
{
    public UnixTheoryAttribute() => Skip = new UnixFactAttribute().Skip;
}

/// <summary>A test that needs one of Linux's own tools.</summary>
internal sealed class LinuxFactAttribute : FactAttribute
{
    public LinuxFactAttribute(string tool) => Skip =
        OperatingSystem.IsLinux() && Environment.GetEnvironmentVariable("PATH")!.Split(':')
            .Any(folder => File.Exists(Path.Combine(folder, tool)))
            ? null
            : $"This needs Linux and {tool}.";
}
