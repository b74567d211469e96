using System.Text;
using Station.Domain;

namespace Station.Cli;

/// <summary>A password is never an argument, which other users of the machine could see.</summary>
internal static class Password
{
    public const string Variable = "STATION_PASSWORD";

    /// <summary>From the environment, or else typed unseen at a terminal, or else the first line of standard input.</summary>
    /// <param name="isNew">Whether it is typed twice.</param>
    public static string Read(string name, bool isNew)
    {
        if (Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } given)
        {
            return given;
        }

        if (Console.IsInputRedirected)
        {
            return (isNew ? Console.In.ReadLine() : null)
                ?? throw new BadInputException($"{name}'s password is needed. Run this at a terminal, or set {Variable}.");
        }

        var password = Ask($"Password for {name}: ");
        return !isNew || Ask("Again: ") == password
            ? password
            : throw new BadInputException("The two passwords differ. Nothing was changed.");
    }

    private static string Ask(string question)
    {
        Console.Error.Write(question);
        var typed = new StringBuilder();
        for (ConsoleKeyInfo key; (key = Console.ReadKey(intercept: true)).Key != ConsoleKey.Enter;)
        {
            typed.Length -= key.Key == ConsoleKey.Backspace && typed.Length > 0 ? 1 : 0;
            typed.Append(key.KeyChar, char.IsControl(key.KeyChar) ? 0 : 1);
        }

        Console.Error.WriteLine();
        return typed.ToString();
    }
}
