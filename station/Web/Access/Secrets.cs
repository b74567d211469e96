using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Identity;
using Station.Domain;

namespace Station.Web;

/// <summary>How passwords, badges and tokens are kept. None is stored as it is.</summary>
internal static class Secrets
{
    private static readonly PasswordHasher<string> Hasher = new();
    private static readonly Lazy<string> NobodysHash = new(() => HashPassword(Random()));

    public static string Random() => RandomNumberGenerator.GetHexString(48, lowercase: true);

    public static string HashPassword(string password) => Hasher.HashPassword("", password.Normalize());

    /// <summary>With no hash it takes as long as with one, so the time does not tell which names exist.</summary>
    public static bool IsPassword(string? hash, string password) =>
        Hasher.VerifyHashedPassword("", hash ?? NobodysHash.Value, password.Normalize()) != PasswordVerificationResult.Failed;

    /// <summary>A badge is a scan, so it is mended like one, and Caps Lock does not matter.</summary>
    public static string HashBadge(string scan) => Hash(Scan.WithoutAimPrefix(Scan.Mend(scan)).Data.ToUpperInvariant());

    public static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}
