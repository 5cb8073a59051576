using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using OpenCvSharp;

namespace CloneBench.Scoring.Fidelity;

/// <summary>
/// The colours of an area, whatever its shapes. Of each channel's extremes, one is the ink and the other the paper.
/// </summary>
internal readonly record struct AreaColours(Vector3 Dark, Vector3 Light, Vector3 Mean)
{
    /// <summary>What content in a wholly wrong colour loses.</summary>
    private const float ColourCost = 0.5f;

    /// <summary>Below this share of the right contrast, content fades to nothing: a watermark is not the page.</summary>
    private const float LeastContrast = 0.3f;

    /// <summary>The share of an error in the extremes that stands even when the means agree, which they can by chance.</summary>
    private const float Unexcused = 0.2f;

    /// <summary>
    /// A difference between means that is only rounding, and the least share of an area that its ink is taken to cover.
    /// </summary>
    private const float Rounding = 1,
        LeastCover = 0.05f;

    /// <summary>The whole pixels in one vector.</summary>
    private const int Run = 5;

    private float Contrast => Greatest(Light - Dark);

    /// <summary>The share of the area that is ink, or paper if there is less of that.</summary>
    private float Cover => Math.Max(LeastCover, Math.Min(Greatest(Mean - Dark), Greatest(Light - Mean)) / Math.Max(1, Contrast));

    /// <summary>Where the area leaves the sheet, the nearest pixels stand in. Ignored regions are passed over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static unsafe AreaColours Of(TiledImage sheet, Rect area)
    {
        var (size, least, most, runs) = (sheet.Grid.Size, Vector128<byte>.AllBitsSet, Vector128<byte>.Zero, 0);
        var touchesIgnored = IsIgnored(sheet, area);
        Vector256<uint> lowerSums = default,
            upperSums = default;

        // The last run of a row is drawn back to stay inside it.
        var lastRun = Math.Clamp(area.Right - Run, 0, size.Width - Run - 1);
        for (var y = area.Top; y < area.Bottom; y++)
        {
            var row = sheet.At(0, Math.Clamp(y, 0, size.Height - 1));
            var sums = Vector256<ushort>.Zero;
            for (var x = Math.Max(0, area.Left); x < Math.Max(1, area.Right); x += Run)
            {
                var start = Math.Min(x, lastRun);
                if (touchesIgnored && IsIgnored(sheet, new Rect(start, y, Run, 1)))
                    continue;
                var pixels = Vector128.Load(row + 3 * start);
                runs++;
                (least, most) = (Vector128.Min(least, pixels), Vector128.Max(most, pixels));
                sums += Vector256.WidenLower(pixels.ToVector256Unsafe());
            }

            lowerSums += Vector256.WidenLower(sums);
            upperSums += Vector256.WidenUpper(sums);
        }

        Span<byte> darks = stackalloc byte[Vector128<byte>.Count],
            lights = stackalloc byte[Vector128<byte>.Count];
        Span<uint> totals = stackalloc uint[Vector128<byte>.Count];
        least.CopyTo(darks);
        most.CopyTo(lights);
        lowerSums.CopyTo(totals);
        upperSums.CopyTo(totals[Vector256<uint>.Count..]);
        Vector3 dark = new(255),
            light = default,
            total = default;
        for (var i = 0; i < 3 * Run; i += 3)
        {
            dark = Vector3.Min(dark, new(darks[i], darks[i + 1], darks[i + 2]));
            light = Vector3.Max(light, new(lights[i], lights[i + 1], lights[i + 2]));
            total += new Vector3(totals[i], totals[i + 1], totals[i + 2]);
        }

        return runs == 0 ? default : new AreaColours(dark, light, total / (Run * runs));
    }

    /// <summary>The share of its credit that content keeps when it is drawn in other colours.</summary>
    public float Agreement(AreaColours other)
    {
        var error = Math.Max(CreditCurves.ColourError(Dark - other.Dark), CreditCurves.ColourError(Light - other.Light));

        // Compression and anti-aliasing disturb the extremes but keep the mean, which another ink would move by its cover.
        var moved = Mean - other.Mean;
        moved -= Vector3.Clamp(moved, new(-Rounding), new(Rounding));
        error = Math.Clamp(CreditCurves.ColourError(moved / Cover), Unexcused * error, error);
        return (1 - ColourCost * error) * CreditCurves.Ramp(CreditCurves.Ratio(Contrast, other.Contrast), 0, LeastContrast);
    }

    /// <summary>The same for a part of a picture, whose darkest and lightest pixels change when it is scaled.</summary>
    public float AgreementOfMeans(AreaColours other)
    {
        var moved = Mean - other.Mean;
        moved -= Vector3.Clamp(moved, new(-2 * Rounding), new(2 * Rounding));
        return 1 - ColourCost * CreditCurves.ColourError(moved);
    }

    private static bool IsIgnored(TiledImage sheet, Rect area)
    {
        for (var i = 0; i < sheet.Ignored.Count; i++)
        {
            if (sheet.Ignored[i].IntersectsWith(area))
                return true;
        }

        return false;
    }

    private static float Greatest(Vector3 channels) => Math.Max(channels.X, Math.Max(channels.Y, channels.Z));
}
