using System.Runtime.CompilerServices;
using OpenCvSharp;

namespace CloneBench.Scoring.Fidelity;

/// <summary>Finds where, and at what size, the subject draws one of the reference's pictures.</summary>
internal static class PictureSearch
{
    /// <summary>The sizes that are tried. The fine search reaches those between them.</summary>
    private static readonly float[] Scales = [1, 0.88f, 0.78f, 0.68f, 0.59f, 0.5f, 1.14f, 1.3f, 1.5f];

    /// <summary>How far a picture is looked for, as a share of its size.</summary>
    private const float Reach = 0.5f;

    /// <summary>The rough search moves by this share of the picture's size.</summary>
    private const float RoughStep = 0.125f;

    /// <summary>How many results of the rough search are refined.</summary>
    private const int Finalists = 3;

    /// <summary>How far a picture may be stretched, as the ratio of its two scales.</summary>
    private const float MostStretch = 0.6f;

    private const int MostMovesPerStep = 8;

    /// <summary>The moves of the fine search, as changes to the left, top, right and bottom edges.</summary>
    private static readonly (int Left, int Top, int Right, int Bottom)[] Moves =
    [
        (1, 0, 1, 0),
        (0, 1, 0, 1),
        (1, 1, -1, -1),
        (1, 0, 0, 0),
        (0, 1, 0, 0),
        (0, 0, 1, 0),
        (0, 0, 0, 1),
    ];

    /// <summary>The area of the subject that looks most like the picture. The caller judges whether it is the same.</summary>
    /// <param name="picture">Its bounds in the reference.</param>
    /// <param name="shifts">Where to look, from the picture's own place.</param>
    /// <param name="reference">The reference's brightness.</param>
    /// <param name="subject">The subject's brightness.</param>
    public static Rect Find(Rect picture, IEnumerable<Point> shifts, BrightnessSums reference, BrightnessSums subject)
    {
        var rough = new Template(reference, picture, side: 8);
        var medium = new Template(reference, picture, side: 12);
        var fine = new Template(reference, picture, side: 24);
        var firstStep = Math.Max(2, Math.Min(picture.Width, picture.Height) / 24);

        var finalists = shifts
            .SelectMany(shift => Scales.Select(scale => BestAtScale(rough, picture + shift, scale, subject)))
            .OrderByDescending(area => medium.Correlate(subject, area))
            .Take(Finalists)
            .Select(area => Refine(medium, area, firstStep, lastStep: firstStep / 2, subject));
        var best = finalists.MaxBy(area => fine.Correlate(subject, area));
        return Refine(fine, best, firstStep / 2, lastStep: 1, subject);
    }

    private static Rect BestAtScale(Template template, Rect around, float scale, BrightnessSums subject)
    {
        var size = new Size((int)(around.Width * scale), (int)(around.Height * scale));
        var centred = new Rect(
            around.X + (around.Width - size.Width) / 2,
            around.Y + (around.Height - size.Height) / 2,
            size.Width,
            size.Height
        );
        var steps = (int)(Reach / (RoughStep * scale));
        var (best, bestCorrelation) = (centred, float.MinValue);
        for (var down = -steps; down <= steps; down++)
        {
            for (var across = -steps; across <= steps; across++)
            {
                var area = centred + new Point((int)(across * RoughStep * size.Width), (int)(down * RoughStep * size.Height));
                var correlation = template.Correlate(subject, area);
                if (correlation > bestCorrelation)
                    (best, bestCorrelation) = (area, correlation);
            }
        }

        return best;
    }

    /// <summary>Moves the area's edges while that improves the correlation, by ever smaller steps.</summary>
    private static Rect Refine(Template template, Rect area, int firstStep, int lastStep, BrightnessSums subject)
    {
        var correlation = template.Correlate(subject, area);
        for (var step = firstStep; step >= lastStep; step /= 2)
        {
            for (var round = 0; round < MostMovesPerStep; round++)
            {
                var before = area;
                foreach (var move in Moves)
                {
                    TryMove(move, step);
                    TryMove(move, -step);
                }

                if (area == before)
                    break;
            }
        }

        return area;

        void TryMove((int Left, int Top, int Right, int Bottom) move, int pixels)
        {
            var moved = Rect.FromLTRB(
                area.Left + move.Left * pixels,
                area.Top + move.Top * pixels,
                area.Right + move.Right * pixels,
                area.Bottom + move.Bottom * pixels
            );
            if (template.CouldFill(moved) && template.Correlate(subject, moved) is var other && other > correlation)
                (area, correlation) = (moved, other);
        }
    }

    /// <summary>The picture shrunk to a few cells each way.</summary>
    private sealed class Template
    {
        private readonly Size pictureSize;
        private readonly Size cells;
        private readonly float[] own;
        private readonly float[] other;
        private readonly float ownEnergy;

        public Template(BrightnessSums reference, Rect picture, int side)
        {
            pictureSize = picture.Size;
            cells = new Size(side, side);
            own = new float[side * side];
            other = new float[side * side];
            reference.Shrink(picture, cells, own);
            ownEnergy = SlopeProducts(own).Energy;
        }

        public bool CouldFill(Rect area)
        {
            var across = (float)area.Width / pictureSize.Width;
            var down = (float)area.Height / pictureSize.Height;
            return Math.Min(across, down) > 0.4f && CreditCurves.Ratio(across, down) > MostStretch;
        }

        /// <summary>Up to 1. It compares the slopes between cells, since most pictures share a bright or dark middle.</summary>
        public float Correlate(BrightnessSums image, Rect area)
        {
            image.Shrink(area, cells, other);
            var (products, energy) = SlopeProducts(other);
            return products <= 0 ? 0 : products / MathF.Sqrt(ownEnergy * energy);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private (float WithOwn, float Energy) SlopeProducts(float[] values)
        {
            var (withOwn, energy) = (0f, 0f);
            for (var row = 0; row < cells.Height - 1; row++)
            {
                var rowStart = row * cells.Width;
                for (var cell = rowStart; cell < rowStart + cells.Width - 1; cell++)
                {
                    var across = values[cell + 1] - values[cell];
                    var down = values[cell + cells.Width] - values[cell];
                    withOwn += across * (own[cell + 1] - own[cell]) + down * (own[cell + cells.Width] - own[cell]);
                    energy += across * across + down * down;
                }
            }

            return (withOwn, energy);
        }
    }
}
