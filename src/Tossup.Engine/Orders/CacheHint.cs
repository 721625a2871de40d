using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Tossup.Engine;

internal static unsafe class CacheHint
{
    private const int LineSize = 64;

    // Its state, its type and three more fields.
    private static int OrderSize => Unsafe.SizeOf<OrderState>() + 4 * sizeof(nint);

    /// <summary>Starts fetching a value that will soon be needed. Only a hint: no address can make it fail.</summary>
    public static void Prefetch<T>(ref readonly T value) => Prefetch((byte*)Unsafe.AsPointer(in value), Unsafe.SizeOf<T>());

    /// <summary>A reference into the order would not do: the check for null would wait for the very fetch.</summary>
    public static void Prefetch(Order? order) => Prefetch((byte*)Unsafe.As<Order?, nint>(ref order), OrderSize);

    private static void Prefetch(byte* start, int size)
    {
        if (!Sse.IsSupported) return;

        for (int offset = 0; offset < size - 1; offset += LineSize) Sse.Prefetch0(start + offset);
        Sse.Prefetch0(start + size - 1);
    }
}
