using System.Text;
using Station.Domain;

namespace Station.Reports;

/// <summary>
/// A file's text as a stream. It ends where the file did when it was opened, so a log that grows is the same on each reading. It names
/// the line of a bad byte, and stops a parser before one run fills the memory.
/// </summary>
internal sealed class CheckedText(ImportFile file, Encoding encoding) : TextReader
{
    private const int BlockBytes = 16 * 1024;

    private readonly Decoder decoder = encoding.GetDecoder();
    private readonly byte[] bytes = new byte[BlockBytes];
    private readonly char[] block = new char[encoding.GetMaxCharCount(BlockBytes)];
    private (int Next, int End) unread;
    private (long Position, long Line) runStart = (0, 1);
    private long line = 1;

    /// <summary>Says that all before this point has been dealt with.</summary>
    public void StartRun(long atLine) => runStart = (file.Stream.Position, atLine);

    public override int Peek() => Fill() ? block[unread.Next] : -1;

    public override int Read() => Fill() ? block[unread.Next++] : -1;

    public override int Read(char[] buffer, int index, int count)
    {
        var copied = 0;
        while (copied < count && Fill())
        {
            var part = Math.Min(count - copied, unread.End - unread.Next);
            Array.Copy(block, unread.Next, buffer, index + copied, part);
            (unread.Next, copied) = (unread.Next + part, copied + part);
        }

        return copied;
    }

    private bool Fill()
    {
        while (unread.Next == unread.End && file.Stream.Position < file.Length)
        {
            if (file.Stream.Position - runStart.Position > ImportFile.MaxRunBytes)
            {
                throw file.Bad(runStart.Line, ImportFile.RunTooLarge);
            }

            var count = (int)Math.Min(BlockBytes, file.Length - file.Stream.Position);
            file.Stream.ReadExactly(bytes, 0, count);
            try
            {
                unread = (0, decoder.GetChars(bytes, 0, count, block, 0, flush: file.Stream.Position == file.Length));
                line += block.AsSpan(0, unread.End).Count('\n');
            }
            catch (DecoderFallbackException exception)
            {
                throw file.Bad(
                    line + bytes.AsSpan(0, Math.Clamp(exception.Index, 0, count)).Count((byte)'\n'),
                    $"this is not {SavedText.NameOf(encoding)} text. Name its encoding with --encoding, or save it as UTF-8.");
            }
        }

        return unread.Next < unread.End;
    }
}
