using CloneBench.Common;
using OpenCvSharp;

namespace CloneBench.Imaging;

/// <summary>An image as 8-bit BGR pixels. Nothing writes to it once it is made, so threads can share it.</summary>
/// <remarks>A view of its pixels must not outlive it: they may be <see cref="PooledMat"/>.</remarks>
internal sealed class Picture : IDisposable
{
    public const int MaxPixels = 100_000_000;
    public const int MaxSide = 100_000;
    public const int MaxFileBytes = 500_000_000;

    /// <summary>
    /// What shows through transparency: a dull mauve that neither white, black nor grey shapes vanish against.
    /// A chequerboard would count as content that both images share.
    /// </summary>
    private static readonly Scalar Backdrop = new(171, 139, 157);

    /// <summary>Takes ownership of <paramref name="pixels"/>.</summary>
    public Picture(Mat pixels)
    {
        if (pixels.Empty() || pixels.Type() != MatType.CV_8UC3)
            throw new ArgumentException("A picture needs 8-bit BGR pixels.", nameof(pixels));
        (Pixels, Width, Height) = (pixels, pixels.Width, pixels.Height);
    }

    public int Width { get; }

    public int Height { get; }

    public Mat Pixels { get; }

    /// <exception cref="CloneBenchException">The file cannot be read, or is not a whole image within the limits.</exception>
    public static Picture Load(string path) => Decode(Read(path), path);

    /// <summary>Decodes a PNG, JPEG or WebP file's bytes; <paramref name="name"/> is what an error calls them.</summary>
    /// <exception cref="CloneBenchException">The bytes are not a whole image within the limits.</exception>
    public static Picture Decode(ReadOnlySpan<byte> bytes, string name)
    {
        OpenCvLibrary.Require();
        try
        {
            var file = ImageHeader.Inspect(bytes);
            RequireWithinLimits(file.Width, file.Height, name);
            if (file.PlainData is not null)
                return DecodePlain(file, file.PlainData, name);
            var pixels = Cv2.ImDecode(
                file.Essentials ?? bytes,
                file.MayBeTransparent ? ImreadModes.Unchanged : ImreadModes.Color
            );
            if (pixels.Type() == MatType.CV_8UC3 && !pixels.Empty())
                return new Picture(pixels);
            using (pixels)
                return pixels.Empty() ? throw Undecodable(name) : new Picture(Flatten(pixels));
        }
        catch (InvalidDataException error)
        {
            throw new CloneBenchException($"{name}: {error.Message}", error);
        }
        catch (OpenCVException error)
        {
            throw Undecodable(name, error);
        }
    }

    /// <exception cref="CloneBenchException">An image of this size would be empty or too large.</exception>
    public static void RequireWithinLimits(long width, long height, string name)
    {
        if (width is < 1 or > MaxSide || height is < 1 or > MaxSide || width * height > MaxPixels)
        {
            throw new CloneBenchException(
                $"{name}: {width}×{height} pixels is outside the limits of {MaxPixels / 1_000_000} megapixels "
                    + $"and 1 to {MaxSide} a side. Capture a smaller area, or use a lower device scale."
            );
        }
    }

    /// <summary>Writes a JPEG or WebP when the extension says so, else a PNG, and creates the folder.</summary>
    /// <exception cref="CloneBenchException">The file cannot be written. What was there before is left whole.</exception>
    public void Save(string path)
    {
        var (extension, longestSide) = Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".jpg" or ".jpeg" => (".jpg", 65_500),
            ".webp" => (".webp", 16_383),
            _ => (".png", MaxSide),
        };
        if (Math.Max(Width, Height) > longestSide || Encode(extension) is not { } bytes)
            throw new CloneBenchException($"{path}: a {extension} file cannot hold {Width}×{Height} pixels. Name a .png file.");

        try
        {
            // OpenCV's own file functions cannot open every path on Windows, and do not say why they failed.
            Write(new FileInfo(path), bytes);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = Directory.Exists(path) ? "It is a folder; name a file." : error.Message;
            throw new CloneBenchException($"{path}: cannot write the image. {cause}", error);
        }
    }

    public void Dispose() => Pixels.Dispose();

    private byte[]? Encode(string extension) =>
        extension == ".png" ? FastPng.Encode(Pixels)
        : Cv2.ImEncode(extension, Pixels, out var bytes) ? bytes
        : null;

    private static Picture DecodePlain(ImageHeader file, byte[] data, string name)
    {
        try
        {
            return new Picture(FastPng.Decode(data, (int)file.Width, (int)file.Height));
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw Undecodable(name, error);
        }
    }

    private static byte[] Read(string path)
    {
        try
        {
            if (Directory.Exists(path))
                throw new CloneBenchException($"{path}: this is a folder. Name an image file.");
            return new FileInfo(path).Length > MaxFileBytes
                ? throw new CloneBenchException(
                    $"{path}: the file is over the limit of {MaxFileBytes / 1_000_000} MB for an image."
                )
                : File.ReadAllBytes(path);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new CloneBenchException($"{path}: no such file. Check the path.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new CloneBenchException($"{path}: cannot read the image. {error.Message}", error);
        }
    }

    private static void Write(FileInfo file, byte[] bytes)
    {
        // Only an ordinary file is replaced by renaming: a link or a device such as /dev/null has to stay what it is.
        var isLinkOrDevice = file.LinkTarget is not null || file is { Exists: true, Length: 0 };
        if (isLinkOrDevice)
            File.WriteAllBytes(file.FullName, bytes);
        else
            Disk.Replace(file.FullName, bytes);
    }

    /// <summary>Brings any depth and number of channels to opaque 8-bit BGR.</summary>
    private static Mat Flatten(Mat decoded)
    {
        if (decoded.Depth() == MatType.CV_16U)
            decoded.ConvertTo(decoded, MatType.CV_8U, 1.0 / 257);

        var colour = new Mat();
        Cv2.CvtColor(decoded, colour, decoded.Channels() == 1 ? ColorConversionCodes.GRAY2BGR : ColorConversionCodes.BGRA2BGR);
        if (decoded.Channels() < 4)
            return colour;

        using var alpha = decoded.ExtractChannel(3);
        alpha.MinMaxLoc(out double leastOpaque, out _);
        if (leastOpaque < 255)
        {
            using Mat front = new(),
                behind = new(),
                backdrop = new(colour.Size(), MatType.CV_8UC3, Backdrop);
            alpha.ConvertTo(front, MatType.CV_32F);
            alpha.ConvertTo(behind, MatType.CV_32F, -1, 255);
            Cv2.BlendLinear(colour, backdrop, front, behind, colour);
        }

        return colour;
    }

    private static CloneBenchException Undecodable(string name, Exception? cause = null) =>
        new($"{name}: the image's data is damaged. Copy or capture it again.", cause);
}
