using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Cutpoint.Numerics;

/// <summary>The vector widths that the dense product can use, in doubles. Each runs anywhere, if need be slowly.</summary>
internal enum TileWidth
{
    Portable = 2,
    Vector256 = 4,
    Vector512 = 8,
}

/// <summary>
/// The innermost kernel of the dense product: six rows by two vectors of C, held in twelve registers while a packed strip
/// of A and one of B stream past. Twelve independent multiply-adds hide the latency of both FMA units.
/// </summary>
internal static unsafe class ProductTile
{
    public const int Rows = 6;

    private interface ILanes<T> where T : unmanaged
    {
        static abstract T Broadcast(double value);

        static abstract T MultiplyAdd(T a, T b, T c);
    }

    public static TileWidth Widest =>
        Avx512F.IsSupported ? TileWidth.Vector512 : Vector256.IsHardwareAccelerated ? TileWidth.Vector256 : TileWidth.Portable;

    /// <summary>C += scale A B' for one tile, where a holds depth columns of six and b holds depth columns of two vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(TileWidth width, int depth, double scale, double* a, double* b, double* c, nint step)
    {
        switch (width)
        {
            case TileWidth.Vector512:
                Add<Vector512<double>, Lanes512>(depth, scale, a, (Vector512<double>*)b, c, step);
                break;
            case TileWidth.Vector256:
                Add<Vector256<double>, Lanes256>(depth, scale, a, (Vector256<double>*)b, c, step);
                break;
            default:
                Add<Vector128<double>, Lanes128>(depth, scale, a, (Vector128<double>*)b, c, step);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Add<T, TLanes>(int depth, double scale, double* a, T* b, double* c, nint step)
        where T : unmanaged where TLanes : struct, ILanes<T>
    {
        if (Sse.IsSupported)
        {
            for (var i = 0; i < Rows; i++)
            {
                Sse.Prefetch0((double*)((T*)(c + (i * step)) + 2) - 1);
            }
        }
        T c00 = default, c01 = default, c10 = default, c11 = default, c20 = default, c21 = default;
        T c30 = default, c31 = default, c40 = default, c41 = default, c50 = default, c51 = default;
        for (var end = a + (depth * Rows); a < end; a += Rows, b += 2)
        {
            T left = b[0], right = b[1];
            var x = TLanes.Broadcast(a[0]);
            c00 = TLanes.MultiplyAdd(x, left, c00);
            c01 = TLanes.MultiplyAdd(x, right, c01);
            x = TLanes.Broadcast(a[1]);
            c10 = TLanes.MultiplyAdd(x, left, c10);
            c11 = TLanes.MultiplyAdd(x, right, c11);
            x = TLanes.Broadcast(a[2]);
            c20 = TLanes.MultiplyAdd(x, left, c20);
            c21 = TLanes.MultiplyAdd(x, right, c21);
            x = TLanes.Broadcast(a[3]);
            c30 = TLanes.MultiplyAdd(x, left, c30);
            c31 = TLanes.MultiplyAdd(x, right, c31);
            x = TLanes.Broadcast(a[4]);
            c40 = TLanes.MultiplyAdd(x, left, c40);
            c41 = TLanes.MultiplyAdd(x, right, c41);
            x = TLanes.Broadcast(a[5]);
            c50 = TLanes.MultiplyAdd(x, left, c50);
            c51 = TLanes.MultiplyAdd(x, right, c51);
        }
        var factor = TLanes.Broadcast(scale);
        AddRow<T, TLanes>((T*)c, factor, c00, c01);
        AddRow<T, TLanes>((T*)(c + step), factor, c10, c11);
        AddRow<T, TLanes>((T*)(c + (2 * step)), factor, c20, c21);
        AddRow<T, TLanes>((T*)(c + (3 * step)), factor, c30, c31);
        AddRow<T, TLanes>((T*)(c + (4 * step)), factor, c40, c41);
        AddRow<T, TLanes>((T*)(c + (5 * step)), factor, c50, c51);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddRow<T, TLanes>(T* row, T factor, T left, T right) where T : unmanaged where TLanes : struct, ILanes<T>
    {
        row[0] = TLanes.MultiplyAdd(factor, left, row[0]);
        row[1] = TLanes.MultiplyAdd(factor, right, row[1]);
    }

    private readonly struct Lanes512 : ILanes<Vector512<double>>
    {
        public static Vector512<double> Broadcast(double value) => Vector512.Create(value);

        public static Vector512<double> MultiplyAdd(Vector512<double> a, Vector512<double> b, Vector512<double> c) =>
            Vector512.MultiplyAddEstimate(a, b, c);
    }

    private readonly struct Lanes256 : ILanes<Vector256<double>>
    {
        public static Vector256<double> Broadcast(double value) => Vector256.Create(value);

        public static Vector256<double> MultiplyAdd(Vector256<double> a, Vector256<double> b, Vector256<double> c) =>
            Vector256.MultiplyAddEstimate(a, b, c);
    }

    private readonly struct Lanes128 : ILanes<Vector128<double>>
    {
        public static Vector128<double> Broadcast(double value) => Vector128.Create(value);

        public static Vector128<double> MultiplyAdd(Vector128<double> a, Vector128<double> b, Vector128<double> c) =>
            Vector128.MultiplyAddEstimate(a, b, c);
    }
}
