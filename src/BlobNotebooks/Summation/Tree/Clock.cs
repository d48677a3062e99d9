namespace BlobNotebooks;
internal static class Clock
{
    [System.Runtime.InteropServices.DllImport("libc")] private static extern unsafe int clock_gettime(int id, long* t);
    public static unsafe double Now() { long* t = stackalloc long[2]; _ = clock_gettime(3, t); return t[0] * 1e9 + t[1]; }
    [ThreadStatic] public static Dictionary<string, double>? Laps;
    private static double last;
    public static void Lap(string name) { if (Laps is null) return; double n = Now(); Laps[name] = Laps.GetValueOrDefault(name) + n - last; last = n; }
}
