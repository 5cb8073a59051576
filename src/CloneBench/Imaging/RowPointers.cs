using OpenCvSharp;

namespace CloneBench.Imaging;

/// <summary>The rows of a matrix as pointers, without a native call for each. The matrix must outlive it.</summary>
internal readonly unsafe struct RowPointers<T>(Mat mat)
    where T : unmanaged
{
    private readonly byte* origin = mat.DataPointer;
    private readonly long step = mat.Step();

    public T* this[int row] => (T*)(origin + row * step);
}
