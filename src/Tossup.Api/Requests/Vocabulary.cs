namespace Tossup.Api;

/// <summary>The words that stand for some values on the wire, for reading and for writing.</summary>
internal sealed class Vocabulary<T>(params (string Word, T Meaning)[] entries)
    where T : struct
{
    public IReadOnlyList<(string Word, T Meaning)> Entries => entries;

    public string Choices => string.Join(", ", entries.Select(entry => entry.Word));

    public string this[T meaning]
    {
        get
        {
            foreach ((string word, T known) in entries)
            {
                if (EqualityComparer<T>.Default.Equals(known, meaning)) return word;
            }

            throw new ArgumentOutOfRangeException(nameof(meaning));
        }
    }

    public T? Find(string word)
    {
        foreach ((string known, T meaning) in entries)
        {
            if (known == word) return meaning;
        }

        return null;
    }
}
