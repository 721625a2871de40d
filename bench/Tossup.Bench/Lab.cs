namespace Tossup.Bench;

/// <summary>What every measure of a run shares.</summary>
internal sealed class Lab(bool isQuick)
{
    /// <summary>The size of a load: a quick run only shows that the measure works.</summary>
    public T Size<T>(T full, T quick) => isQuick ? quick : full;
}
