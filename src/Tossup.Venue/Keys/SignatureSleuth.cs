namespace Tossup.Venue;

/// <summary>Works out for the log why a signature failed. It admits nobody, and no reply depends on it.</summary>
public sealed class SignatureSleuth(VenueDirectory directory, TimeProvider clock)
{
    // Anyone can send a bad signature, and each guess costs a verification.
    private const int SearchesPerSecond = 20;
    private const int MostOtherKeys = 32;

    private readonly Ration _ration = new(SearchesPerSecond, clock);

    /// <param name="right">What should have been signed, and <paramref name="advice"/> says so.</param>
    /// <param name="guesses">What clients are known to sign instead.</param>
    public string Explain(
        Credential named, byte[] signature, byte[] right, string advice, IEnumerable<(string Mistake, byte[] Signed)> guesses)
    {
        if (!_ration.TryTake()) return $"the signature is wrong, and too many are to look for the cause of each; {advice}";

        foreach ((string mistake, byte[] signed) in guesses)
        {
            if (named.Verifies(signed, signature)) return $"{mistake}; {advice}";
        }

        if (named.IsSignedWithPkcs1(right, signature)) return "it was signed with PKCS#1 v1.5 padding, and needs RSA-PSS";

        IEnumerable<Credential> others =
            directory.Credentials.Where(other => other != named).OrderBy(other => other.Key.Id.Number);
        if (others.Take(MostOtherKeys).FirstOrDefault(other => other.Verifies(right, signature))?.Key is not ApiKey signer)
        {
            return $"the signature is not this key's, and shows none of the usual mistakes; {advice}";
        }

        string whose = signer.Member == named.Key.Member ? "another key of the same account" : "another account's key";
        return $"it names key {named.Key.Terms.PublicId}, but was signed with {whose}, "
            + $"{directory[signer.Member].Name}'s {signer.Terms.PublicId}";
    }
}
