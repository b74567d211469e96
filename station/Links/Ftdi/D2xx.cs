using System.Runtime.InteropServices;

namespace Station.Links;

/// <summary>FTDI's D2XX library. Its DWORD and ULONG are 32 bits on 64-bit Linux too. Every call returns a status.</summary>
internal static class D2xx
{
    public const string Library = "ftd2xx";
    public const uint Ok = 0;

    [DllImport(Library)]
    public static extern uint FT_CreateDeviceInfoList(out uint count);

    [DllImport(Library)]
    public static extern uint FT_GetDeviceInfoDetail(
        uint index, out uint flags, out uint type, out uint id, out uint location,
        [Out] byte[] serial, [Out] byte[] description, out nint handle);

    [DllImport(Library)]
    public static extern uint FT_OpenEx(byte[] name, uint kind, out nint handle);

    [DllImport(Library)]
    public static extern uint FT_SetUSBParameters(nint handle, uint inSize, uint outSize);

    [DllImport(Library)]
    public static extern uint FT_SetTimeouts(nint handle, uint readMilliseconds, uint writeMilliseconds);

    [DllImport(Library)]
    public static extern uint FT_SetLatencyTimer(nint handle, byte milliseconds);

    [DllImport(Library)]
    public static extern uint FT_SetChars(nint handle, byte eventCharacter, byte eventOn, byte errorCharacter, byte errorOn);

    [DllImport(Library)]
    public static extern uint FT_SetFlowControl(nint handle, ushort kind, byte xon, byte xoff);

    [DllImport(Library)]
    public static extern uint FT_SetBitMode(nint handle, byte outputs, byte mode);

    [DllImport(Library)]
    public static extern uint FT_Purge(nint handle, uint buffers);

    [DllImport(Library)]
    public static extern uint FT_Write(nint handle, byte[] bytes, uint count, out uint done);

    [DllImport(Library)]
    public static extern uint FT_Read(nint handle, [Out] byte[] bytes, uint count, out uint done);

    [DllImport(Library)]
    public static extern uint FT_Close(nint handle);
}
