using Tossup.Engine;
using Tossup.Fix.Recovery;

namespace Tossup.Fix;

/// <summary>What a revert keeps of FIX. Sessions begin again, but a request from before the checkpoint is still known.</summary>
public sealed class FixCheckpoint
{
    private readonly (KeyId Key, ReadOnlyMemory<ulong>[] Pages)[] _requestIds;

    internal FixCheckpoint(RequestIds requestIds) => _requestIds = requestIds.View();

    internal void RestoreTo(RequestIds requestIds)
    {
        foreach ((KeyId key, ReadOnlyMemory<ulong>[] pages) in _requestIds)
        {
            foreach (ReadOnlyMemory<ulong> page in pages)
            {
                foreach (ulong hash in page.Span) requestIds.Add(key, hash);
            }
        }
    }
}
