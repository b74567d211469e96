using Station.Domain;

namespace Station.Sequences;

/// <summary>An image or a picture that a sequence names, as it was when the sequence loaded.</summary>
internal sealed record NamedFile(SourceFile Source, string Path, byte[] Bytes);
