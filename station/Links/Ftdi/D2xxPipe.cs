using System.Text;
using static Station.Links.D2xx;

namespace Station.Links;

/// <summary>A channel opened through D2XX.</summary>
internal sealed class D2xxPipe : IFtdiPipe
{
    private const uint BySerialNumber = 1;
    private const uint OpenFlag = 1;
    private const uint TransferSize = 65536;
    private const ushort RtsCts = 0x0100;
    private const byte ResetMode = 0;
    private const byte MpsseMode = 2;
    private const uint Received = 1;
    private const uint Unsent = 2;
    private static readonly TimeSpan MpsseStartTime = TimeSpan.FromMilliseconds(50);

    // D2XX keeps one list for the whole process.
    private static readonly Lock Listing = new();

    private readonly nint handle;
    private readonly FtdiFaults faults;

    private D2xxPipe(nint handle, FtdiChip chip, FtdiFaults faults) => (this.handle, Chip, this.faults) = (handle, chip, faults);

    public FtdiChip Chip { get; }

    public static IReadOnlyList<FtdiDevice> List()
    {
        try
        {
            lock (Listing)
            {
                CheckListing(FT_CreateDeviceInfoList(out var count));
                return [.. Enumerable.Range(0, (int)count).Select(Describe)];
            }
        }
        catch (Exception exception) when (exception is DllNotFoundException or BadImageFormatException or EntryPointNotFoundException)
        {
            throw FtdiFaults.NoLibrary(exception);
        }
    }

    public static IFtdiPipe Open(string serial)
    {
        var faults = new FtdiFaults(serial);
        var device = Find(serial, faults);
        if (device.Chip == FtdiChip.Other || (device.Chip == FtdiChip.FT4232H && serial[^1] is 'C' or 'D'))
        {
            throw faults.NoMpsse();
        }

        if (FT_OpenEx(Encoding.ASCII.GetBytes(serial + '\0'), BySerialNumber, out var handle) is not Ok and var status)
        {
            throw device.InUse ? faults.InUse() : faults.NotOpened(status);
        }

        var pipe = new D2xxPipe(handle, device.Chip, faults);
        try
        {
            pipe.StartMpsse();
            return pipe;
        }
        catch
        {
            pipe.Dispose();
            throw;
        }
    }

    public int Write(byte[] bytes)
    {
        Check(FT_Write(handle, bytes, (uint)bytes.Length, out var done), nameof(FT_Write));
        return (int)done;
    }

    // A timeout is OK with a short count.
    public int Read(byte[] bytes)
    {
        Check(FT_Read(handle, bytes, (uint)bytes.Length, out var done), nameof(FT_Read));
        return (int)done;
    }

    // Closing an unplugged adapter fails, and there is nothing more to do about it.
    public void Dispose() => _ = FT_Close(handle);

    private static FtdiDevice Find(string serial, FtdiFaults faults)
    {
        IReadOnlyList<FtdiDevice> devices;
        try
        {
            devices = List();
        }
        catch (LinkException exception)
        {
            throw faults.Unavailable(exception);
        }

        return devices.FirstOrDefault(device => device.Serial == serial) ?? throw faults.NotListed(devices);
    }

    private static FtdiDevice Describe(int index)
    {
        var (serial, description) = (new byte[16], new byte[64]);
        CheckListing(FT_GetDeviceInfoDetail((uint)index, out var flags, out var type, out _, out _, serial, description, out _));
        var chip = Enum.IsDefined((FtdiChip)type) ? (FtdiChip)type : FtdiChip.Other;
        return new FtdiDevice(Text(serial), Text(description), chip, InUse: (flags & OpenFlag) != 0);
    }

    private static string Text(byte[] terminated) => Encoding.ASCII.GetString(terminated).Split('\0')[0];

    private static void CheckListing(uint status)
    {
        if (status != Ok)
        {
            throw FtdiFaults.NoList($"status {status}");
        }
    }

    private void StartMpsse()
    {
        var timeout = (uint)FtdiLimits.Reply.TotalMilliseconds;
        Check(FT_SetUSBParameters(handle, TransferSize, TransferSize), nameof(FT_SetUSBParameters));
        Check(FT_SetTimeouts(handle, timeout, timeout), nameof(FT_SetTimeouts));
        Check(FT_SetLatencyTimer(handle, 2), nameof(FT_SetLatencyTimer));
        Check(FT_SetChars(handle, 0, 0, 0, 0), nameof(FT_SetChars));
        Check(FT_SetFlowControl(handle, RtsCts, 0, 0), nameof(FT_SetFlowControl));
        Check(FT_SetBitMode(handle, 0, ResetMode), nameof(FT_SetBitMode));
        Check(FT_Purge(handle, Received | Unsent), nameof(FT_Purge));
        Check(FT_SetBitMode(handle, 0, MpsseMode), nameof(FT_SetBitMode));

        // This is the adapter's own thread, and the chip's time is always real.
        Thread.Sleep(MpsseStartTime);
        Check(FT_Purge(handle, Received), nameof(FT_Purge));
    }

    private void Check(uint status, string call)
    {
        if (status != Ok)
        {
            throw faults.Lost(call, status);
        }
    }
}
