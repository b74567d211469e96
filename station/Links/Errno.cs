namespace Station.Links;

/// <summary>Linux's error numbers.</summary>
internal static class Errno
{
    public const int NotPermitted = 1;
    public const int NoSuchFile = 2;
    public const int NoSuchAddress = 6;
    public const int TryAgain = 11;
    public const int AccessDenied = 13;
    public const int Busy = 16;
    public const int NoSuchDevice = 19;
    public const int NotSupported = 95;
    public const int TimedOut = 110;
    public const int RemoteIo = 121;
}
