using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Operations;

/// <summary>The private keys that the sandbox makes for accounts: one PEM file each, kept between runs.</summary>
/// <param name="isTemporary">
/// Rings in temporary folders share their keys within the process, since RSA keys are slow to make.
/// </param>
public sealed class KeyRing(string folder, bool isTemporary)
{
    /// <summary>Its name in the home folder.</summary>
    public const string FolderName = "keys";

    public static readonly OrderedDictionary<string, KeyType> Types = new()
    {
        ["rsa"] = KeyType.Rsa,
        ["ed25519"] = KeyType.Ed25519,
    };

    private static readonly ConcurrentDictionary<string, Lazy<SigningKey>> Shared = [];

    /// <summary>The same on every run and machine, so that a bot's settings keep working. Key ids are not secrets.</summary>
    public static string IdFor(string account, int index)
    {
        byte[] bytes = Hash($"{account}/{index}")[..16];
        bytes[6] = (byte)(bytes[6] & 0x0F | 0x40);
        bytes[8] = (byte)(bytes[8] & 0x3F | 0x80);
        return new Guid(bytes, bigEndian: true).ToString();
    }

    public static SigningKey Load(string path)
    {
        try
        {
            return SigningKey.FromPem(File.ReadAllText(path));
        }
        catch (FormatException)
        {
            throw Unusable($"{path} does not hold a private key; delete it, and a new exchange makes another");
        }
    }

    /// <summary>Loads the key, making it first if it is new.</summary>
    public SigningKey Obtain(string account, string id, KeyType type)
    {
        string path = PathOf(account, id, type);
        try
        {
            if (File.Exists(path)) return Load(path);

            SigningKey made = isTemporary
                ? Shared.GetOrAdd(Path.GetFileName(path), new Lazy<SigningKey>(() => SigningKey.Generate(type))).Value
                : SigningKey.Generate(type);
            PrivateFiles.Write(path, made.PrivatePem, replace: false);
            return File.ReadAllText(path) == made.PrivatePem ? made : Load(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Unusable($"cannot keep a key in {folder}: {error.Message}");
        }
    }

    /// <summary>The file that holds the private half of a registered key, if this ring has it.</summary>
    public string? FindFile(string account, KeyTerms key) => Types.Values
        .Select(type => (Type: type, Path: PathOf(account, key.PublicId, type)))
        .Where(file => File.Exists(file.Path) || (isTemporary && Shared.ContainsKey(Path.GetFileName(file.Path))))
        .FirstOrDefault(file => Obtain(account, key.PublicId, file.Type).PublicPem == key.PublicKey).Path;

    // The hash keeps apart names and ids that differ only in case, on file systems that do not.
    public string PathOf(string account, string id, KeyType type) => Path.Combine(
        folder, $"{account}-{Types.First(named => named.Value == type).Key}-{Convert.ToHexStringLower(Hash(id), 0, 4)}.pem");

    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private static RefusalException Unusable(string message) => RefusalException.Conflict("key_unusable", message);
}
