using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Tossup.Engine;

internal static class CacheHint
{
    private const int LineSize = 64;

    /// <summary>Starts fetching a value that will soon be needed. Only a hint: no address can make it fail.</summary>
    public static unsafe void Prefetch<T>(ref readonly T value)
    {
        if (!Sse.IsSupported) return;

        byte* start = (byte*)Unsafe.AsPointer(in value);
        for (int offset = 0; offset < Unsafe.SizeOf<T>() + LineSize - 1; offset += LineSize) Sse.Prefetch0(start + offset);
    }
}
