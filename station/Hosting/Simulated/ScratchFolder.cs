namespace Station.Hosting;

/// <summary>A temporary folder that goes when it is disposed of.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("station-").FullName;

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
