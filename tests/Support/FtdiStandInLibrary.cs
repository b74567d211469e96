using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Station.Links;

namespace Station.Tests.Support;

/// <summary>Builds FtdiStandIn.c as libftd2xx.so, once for the whole test run.</summary>
internal static class FtdiStandInLibrary
{
    private const string FileName = "libftd2xx.so";

    private static readonly Lazy<string> Built = new(() => Build());
    private static readonly Lazy<nint> Loaded = new(Load);

    private delegate void Choose([MarshalAs(UnmanagedType.LPUTF8Str)] string socket);

    public static string WhyMissing =>
        !OperatingSystem.IsLinux() ? "The stand-in for D2XX needs Linux."
        : Environment.GetEnvironmentVariable("PATH").Split(':').Any(folder => File.Exists(Path.Combine(folder, "gcc"))) ? null
        : "The stand-in for D2XX needs gcc.";

    public static string Folder => Built.Value;

    /// <summary>From now until the process ends, the links' D2XX calls go to the stand-in.</summary>
    public static void Connect(string socket) =>
        Marshal.GetDelegateForFunctionPointer<Choose>(NativeLibrary.GetExport(Loaded.Value, "stand_in_choose"))(socket);

    private static string Build([CallerFilePath] string thisFile = "")
    {
        var folder = new TempFolder();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => folder.Dispose();
        var source = Path.Combine(Path.GetDirectoryName(thisFile), "FtdiStandIn.c");
        string[] arguments = ["-shared", "-fPIC", "-Wall", "-o", folder[FileName], source];
        using var gcc = Process.Start(new ProcessStartInfo("gcc", arguments) { RedirectStandardError = true });
        var errors = gcc.StandardError.ReadToEnd();
        gcc.WaitForExit();
        return gcc.ExitCode == 0 ? folder.Path : throw new InvalidOperationException($"gcc could not build {source}: {errors}");
    }

    private static nint Load()
    {
        var library = NativeLibrary.Load(Path.Combine(Folder, FileName));
        NativeLibrary.SetDllImportResolver(typeof(D2xx).Assembly, (name, _, _) => name == "ftd2xx" ? library : 0);
        return library;
    }
}

/// <summary>A test that needs <see cref="FtdiStandIn"/>, and is reported as skipped without Linux and gcc.</summary>
internal sealed class StandInFactAttribute : FactAttribute
{
    public StandInFactAttribute() => Skip = FtdiStandInLibrary.WhyMissing;
}

/// <inheritdoc cref="StandInFactAttribute"/>
internal sealed class StandInTheoryAttribute : TheoryAttribute
{
    public StandInTheoryAttribute() => Skip = FtdiStandInLibrary.WhyMissing;
}
