using System.Security.Cryptography;
using System.Text;

namespace ActorSsd.Experiments.Basics;

internal static class Digest
{
    /// <summary>SHA-256 in hexadecimal. Each part's length goes in too, so that "a", "bc" differs from "ab", "c".</summary>
    public static string Of(IEnumerable<string> parts) => Convert.ToHexStringLower(
        SHA256.HashData(Encoding.UTF8.GetBytes(string.Concat(parts.Select(part => $"{part.Length}:{part}")))));
}
