using System.Net.Sockets;
using System.Text;
using Station.Simulation;

namespace Station.Tests.Support;

/// <summary>Serves simulated adapters to the stand-in libftd2xx.so, whose source describes the messages.</summary>
internal sealed class FtdiStandIn : IDisposable
{
    /// <summary>The collection for tests that call <see cref="UseInThisProcess"/>, since a process has one D2XX.</summary>
    public const string InProcess = "D2XX in this process";

    private const int Ok = 0;
    private const int NotFound = 2;
    private const int NotOpened = 3;
    private const int IoError = 4;

    private readonly TempFolder folder = new();
    private readonly Socket listener = new(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
    private readonly SimulatedFtdi[] adapters;

    public FtdiStandIn(params SimulatedFtdi[] adapters)
    {
        this.adapters = adapters;
        Environment = new Dictionary<string, string>
        {
            ["LD_LIBRARY_PATH"] = FtdiStandInLibrary.Folder,
            ["FTDI_STAND_IN"] = SocketPath,
        };
        listener.Bind(new UnixDomainSocketEndPoint(SocketPath));
        listener.Listen();
        Start(Accept);
    }

    private enum Call
    {
        List,
        Open,
        Close,
        Timeouts,
        BitMode,
        Purge,
        Write,
        Read,
    }

    /// <summary>What a child process needs in order to find the library and these adapters.</summary>
    public IReadOnlyDictionary<string, string> Environment { get; }

    /// <summary>As when ftdi_sio holds the chips or permission is lacking: they are listed with no strings, and do not open.</summary>
    public bool HeldByKernel { get; set; }

    private string SocketPath => folder["ftdi.sock"];

    public SimulatedFtdi this[string serial] => adapters.Single(adapter => adapter.Serial == serial);

    public void UseInThisProcess() => FtdiStandInLibrary.Connect(SocketPath);

    public void Dispose()
    {
        listener.Dispose();
        Array.ForEach(adapters, adapter => adapter.Restore());
        folder.Dispose();
    }

    // Threads of their own, since calls block and a busy thread pool would look like a hung adapter.
    private static void Start(Action serve) => new Thread(() =>
    {
        try
        {
            serve();
        }
        catch (Exception exception) when (exception is IOException or SocketException or ObjectDisposedException)
        {
            // The other side has gone, or the test is over.
        }
    })
    { IsBackground = true }.Start();

    private static byte[] Padded(string text, int size) => Encoding.ASCII.GetBytes(text.PadRight(size, '\0'));

    private static byte[] Use(SimulatedFtdi.Handle handle, Call call, int argument, byte[] payload)
    {
        switch (call)
        {
            case Call.Close:
                handle.Close();
                break;
            case Call.Timeouts:
                handle.ReadTimeout = TimeSpan.FromMilliseconds(argument);
                break;
            case Call.BitMode:
                handle.SetMode(mpsse: argument == 2);
                break;
            case Call.Purge:
                handle.Purge(replies: (argument & 1) != 0, commands: (argument & 2) != 0);
                break;
            case Call.Write:
                handle.Write(payload);
                break;
            case Call.Read:
                return handle.Read(argument);
        }

        return [];
    }

    private void Accept()
    {
        while (true)
        {
            var connection = listener.Accept();
            Start(() => Serve(connection));
        }
    }

    private void Serve(Socket connection)
    {
        using var stream = new NetworkStream(connection, ownsSocket: true);
        using var reader = new BinaryReader(new BufferedStream(stream));
        SimulatedFtdi.Handle handle = null;
        try
        {
            while (true)
            {
                var (call, argument) = ((Call)reader.ReadInt32(), reader.ReadInt32());
                var (status, data) = Answer(ref handle, call, argument, reader.ReadBytes(reader.ReadInt32()));
                stream.Write([.. BitConverter.GetBytes(status), .. BitConverter.GetBytes(data.Length), .. data]);
            }
        }
        finally
        {
            handle?.Close();
        }
    }

    private (int Status, byte[] Data) Answer(ref SimulatedFtdi.Handle handle, Call call, int argument, byte[] payload)
    {
        var present = adapters.Where(adapter => adapter.IsPresent);
        switch (call)
        {
            case Call.List:
                return (Ok, [.. present.SelectMany(Describe)]);
            case Call.Open:
                var wanted = present.FirstOrDefault(adapter => adapter.Serial == Encoding.ASCII.GetString(payload));
                handle = HeldByKernel ? null : wanted?.Open();
                return (wanted is null ? NotFound : handle is null ? NotOpened : Ok, []);
        }

        try
        {
            return (Ok, Use(handle, call, argument, payload));
        }
        catch (IOException)
        {
            return (IoError, []);
        }
    }

    private byte[] Describe(SimulatedFtdi adapter) =>
    [
        .. BitConverter.GetBytes(adapter.IsOpen ? 1 : 0), .. BitConverter.GetBytes(adapter.Chip.Type),
        .. Padded(HeldByKernel ? "" : adapter.Serial, 16), .. Padded(HeldByKernel ? "" : adapter.Chip.Name, 64),
    ];
}
