using System.Runtime.CompilerServices;
using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Scoring.Fidelity;

/// <summary>Finds a page's pictures. Their bounds are whole cells.</summary>
internal static class PictureFinder
{
    /// <summary>The side of a cell in pixels. Pictures are compared by the brightness of their cells.</summary>
    public const int Cell = 8;

    /// <summary>Anything smaller is an icon, which <see cref="WordSearch"/> finds.</summary>
    private const int SmallestSide = 48;

    /// <summary>
    /// Of a shaded cell's 16 sampled pixels, at most this many have the very colour of a pixel a little further on.
    /// </summary>
    private const int MostRepeatedSamples = 5;

    /// <summary>How far brightness must bend at a cell, both across and down, to be more than a gradient's rounding.</summary>
    private const float LeastBend = 0.6f;

    /// <summary>
    /// The share of a shaded area's cells that must bend for it to be a photo, and not a gradient with text on it.
    /// </summary>
    private const float LeastBendingShare = 0.35f;

    /// <summary>The share of a drawing's box that may be lines of text. With more, it is a card or a table.</summary>
    private const float MostTextShare = 0.02f;

    /// <summary>Photos and videos: areas whose colour changes all the time, however dark or soft they are.</summary>
    public static List<Rect> Photos(TiledImage image)
    {
        using var shaded = ShadedCells(image);
        using var square = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(3, 3));
        // Takes away the specks that text and shadows leave.
        Cv2.MorphologyEx(shaded, shaded, MorphTypes.Open, square);
        var areas = ConnectedShapes
            .In(shaded, least: 1)
            .Where(cells => Math.Min(cells.Width, cells.Height) * Cell >= SmallestSide);
        return WithoutNested(areas.Where(cells => IsPhoto(image, shaded, cells)).Select(InPixels));
    }

    /// <summary>Logos, charts and illustrations: large shapes that hold no line of text and lie on no photo.</summary>
    public static List<Rect> Drawings(TiledImage image, List<Rect> photos, List<WordShape> words)
    {
        var text = words.FindAll(word => word.Next is not null);
        bool HoldsText(Rect shape) =>
            text.Where(word => shape.Contains(word.Bounds)).Sum(word => AreaOf(word.Bounds)) > MostTextShare * AreaOf(shape);

        var shapes = ConnectedShapes
            .In(image.Ink.Outline, WordFinder.LeastColourStep / 2)
            .Where(shape => Math.Min(shape.Width, shape.Height) >= SmallestSide)
            .Where(shape => !photos.Exists(shape.IntersectsWith) && !HoldsText(shape));
        return WithoutNested(shapes.Select(shape => InPixels(CellsUnder(shape))));
    }

    private static int AreaOf(Rect box) => box.Width * box.Height;

    private static Rect InPixels(Rect cells) => new(cells.X * Cell, cells.Y * Cell, cells.Width * Cell, cells.Height * Cell);

    private static Rect CellsUnder(Rect area) =>
        Rect.FromLTRB(area.Left / Cell, area.Top / Cell, (area.Right + Cell - 1) / Cell, (area.Bottom + Cell - 1) / Cell);

    /// <summary>Largest first.</summary>
    private static List<Rect> WithoutNested(IEnumerable<Rect> areas)
    {
        List<Rect> outermost = [];
        foreach (var area in areas.OrderByDescending(AreaOf))
        {
            if (!outermost.Exists(larger => larger.Contains(area)))
                outermost.Add(area);
        }

        return outermost;
    }

    /// <summary>A mask with a pixel for each cell, set where the cell has no flat colour to speak of.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe Mat ShadedCells(TiledImage image)
    {
        var size = new Size(image.Grid.Size.Width / Cell, image.Grid.Size.Height / Cell);
        var mask = BinaryMasks.Empty(size);
        var rows = new RowPointers<byte>(mask);
        for (var row = 0; row < size.Height; row++)
        {
            for (var column = 0; column < size.Width; column++)
                rows[row][column] = IsShaded(image, column * Cell, row * Cell) ? byte.MaxValue : byte.MinValue;
        }

        foreach (var area in image.Blank.Where(area => AreaOf(area) > 0))
            mask.Rectangle(CellsUnder(area), Scalar.All(0), thickness: -1);
        return mask;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe bool IsShaded(TiledImage image, int left, int top)
    {
        var repeated = 0;
        for (var y = 0; y < Cell; y += 2)
        {
            // Each sample is compared with a pixel about half a cell away both ways, wrapping round within the cell.
            var row = image.At(left, top + y);
            var otherRow = image.At(left, top + (y + 3) % Cell);
            for (var x = 0; x < Cell; x += 2)
            {
                var pixel = row + 3 * x;
                var other = otherRow + 3 * ((x + 5) % Cell);
                if (pixel[0] == other[0] && pixel[1] == other[1] && pixel[2] == other[2])
                    repeated++;
            }

            if (repeated > MostRepeatedSamples)
                return false;
        }

        return true;
    }

    /// <summary>A gradient's brightness runs straight. That of a photo bends.</summary>
    private static unsafe bool IsPhoto(TiledImage image, Mat shaded, Rect cells)
    {
        var mask = new RowPointers<byte>(shaded);
        var brightness = new float[cells.Height, cells.Width];
        for (var row = 0; row < cells.Height; row++)
        {
            for (var column = 0; column < cells.Width; column++)
                brightness[row, column] = MeanGreen(image, (cells.X + column) * Cell, (cells.Y + row) * Cell);
        }

        var (inside, shadedCount, bending) = (0, 0, 0);
        for (var row = 1; row < cells.Height - 1; row++)
        {
            for (var column = 1; column < cells.Width - 1; column++)
            {
                inside++;
                if (mask[cells.Y + row][cells.X + column] == 0)
                    continue;
                shadedCount++;
                var across = 2 * brightness[row, column] - brightness[row, column - 1] - brightness[row, column + 1];
                var down = 2 * brightness[row, column] - brightness[row - 1, column] - brightness[row + 1, column];
                if (Math.Min(Math.Abs(across), Math.Abs(down)) >= LeastBend)
                    bending++;
            }
        }

        return 3 * shadedCount >= inside && bending >= LeastBendingShare * shadedCount;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe float MeanGreen(TiledImage image, int left, int top)
    {
        var sum = 0;
        for (var y = top; y < top + Cell; y++)
        {
            var row = image.At(left, y);
            for (var x = 0; x < Cell; x++)
                sum += row[3 * x + 1];
        }

        return (float)sum / (Cell * Cell);
    }
}
