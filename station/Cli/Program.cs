using Station.Extending;

namespace Station.Cli;

// Written out, since ASP.NET Core makes the class of top-level statements public.
internal static class Program
{
    private static Task<int> Main(string[] args) => new StationProgram().RunAsync(args);
}
