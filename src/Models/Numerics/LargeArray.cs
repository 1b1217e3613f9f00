using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cutpoint.Numerics;

/// <summary>
/// Arrays of many megabytes. Touching each 4 KB page for the first time costs more than filling it, so on Linux
/// they ask for huge pages, as NumPy's do. It is only a hint, and changes no result.
/// </summary>
internal static partial class LargeArray
{
    private const int HugePage = 1 << 21, Page = 1 << 12, AdviseHugePages = 14;

    /// <summary>An array whose every element the caller will write.</summary>
    public static unsafe T[] Uninitialised<T>(int length) where T : unmanaged
    {
        var array = GC.AllocateUninitializedArray<T>(length);
        var bytes = (nuint)length * (nuint)Unsafe.SizeOf<T>();
        if (bytes >= 2 * HugePage && OperatingSystem.IsLinux())
        {
            fixed (T* first = array)
            {
                var lead = (nuint)first % Page;
                _ = Advise((nuint)first - lead, bytes + lead, AdviseHugePages);
            }
        }
        return array;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nuint address, nuint length, int advice);
}
