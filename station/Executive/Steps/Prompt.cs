using System.Globalization;
using System.Text;
using Station.Domain;

namespace Station.Executive;

internal enum PromptKind
{
    Confirm,
    Choose,
    Number,
    Text,
    Scan,
}

/// <summary>A question for the operator.</summary>
/// <param name="Picture">The full path of a picture to show with it.</param>
internal sealed record Prompt(PromptKind Kind, string Text, IReadOnlyList<string> Choices, string? Picture)
{
    /// <summary>The question in each language that the sequence gives it in.</summary>
    public LocalText Wording { get; init; } = new(Text);

    /// <summary>The role of the component whose label is wanted, if one is.</summary>
    public string? Component { get; init; }

    /// <summary>Why the last answer was refused, when the question is put again.</summary>
    public string? Complaint { get; init; }

    /// <summary>What an answer looks like, to show beside the question.</summary>
    public string Hint => Kind switch
    {
        PromptKind.Confirm => "yes or no",
        PromptKind.Choose => string.Join(", ", Choices.Select((choice, index) => Numbered ? $"{index + 1} = {choice}" : choice)),
        PromptKind.Number => "a number, such as 3.3",
        PromptKind.Scan => "scan the label",
        _ => "type the answer",
    };

    // Where the choices are numbers themselves, "2" must not also mean the second of them.
    private bool Numbered => !Choices.Any(choice => choice.All(char.IsDigit));

    /// <summary>The answer that the typed text gives, or null if it is none. A bare Enter, as from a scanner, never is.</summary>
    public Value? Read(string typed)
    {
        var text = typed.Trim();
        var plain = text.Normalize(NormalizationForm.FormKC);
        return text.Length == 0 ? default(Value?) : Kind switch
        {
            PromptKind.Confirm => plain.ToUpperInvariant() switch
            {
                "Y" or "YES" => true,
                "N" or "NO" => false,
                _ => default(Value?),
            },
            PromptKind.Choose => Choice(plain) is { } choice ? choice : default(Value?),
            PromptKind.Number => double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                && double.IsFinite(number) ? number : default(Value?),
            PromptKind.Scan => (Value)plain,
            _ => (Value)text,
        };
    }

    private string? Choice(string text) =>
        Choices.FirstOrDefault(choice => choice.Normalize(NormalizationForm.FormKC).Equals(text, StringComparison.OrdinalIgnoreCase))
        ?? (Numbered && int.TryParse(text, CultureInfo.InvariantCulture, out var number) ? Choices.ElementAtOrDefault(number - 1) : null);
}
