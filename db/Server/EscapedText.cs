using System.Text;
using Npgsql.Internal;
using Npgsql.Internal.Postgres;

// Npgsql marks the interface for its plug-ins as open to change. The package's version is locked.
#pragma warning disable NPG9001

namespace Station.Db;

/// <summary>
/// PostgreSQL's text cannot hold NUL, which a device's reply or an imported file can. On the server U+0000 is U+0001 U+0001, and U+0001
/// is U+0001 U+0002, which keeps the order of texts. It is done in the driver, so that no statement or parameter can miss it.
/// </summary>
internal sealed class EscapedText : PgTypeInfoResolverFactory, IPgTypeInfoResolver
{
    private const string PostgresType = "pg_catalog.text";

    private readonly TypeInfoMappingCollection mappings = new();

    public EscapedText()
    {
        mappings.AddType<string>(PostgresType, (options, mapping, _) => mapping.CreateInfo(options, new Converter()), isDefault: true);
        mappings.AddArrayType<string>(PostgresType);
    }

    public override IPgTypeInfoResolver CreateResolver() => this;

    public override IPgTypeInfoResolver CreateArrayResolver() => this;

    public PgTypeInfo? GetTypeInfo(Type? type, DataTypeName? dataTypeName, PgSerializerOptions options) =>
        mappings.Find(type, dataTypeName, options);

    private sealed class Converter : PgStreamingConverter<string>
    {
        public override string Read(PgReader reader) => Unescape(Encoding.UTF8.GetString(reader.ReadBytes(reader.CurrentRemaining)));

        public override async ValueTask<string> ReadAsync(PgReader reader, CancellationToken cancellationToken = default) =>
            Unescape(Encoding.UTF8.GetString(await reader.ReadBytesAsync(reader.CurrentRemaining, cancellationToken)));

        public override Size GetSize(SizeContext context, string value, ref object? writeState) =>
            Encoding.UTF8.GetByteCount(Escape(value));

        public override void Write(PgWriter writer, string value) => writer.WriteBytes(Encoding.UTF8.GetBytes(Escape(value)));

        public override ValueTask WriteAsync(PgWriter writer, string value, CancellationToken cancellationToken = default) =>
            writer.WriteBytesAsync(Encoding.UTF8.GetBytes(Escape(value)), cancellationToken);

        private static string Escape(string text) => text.Replace("\u0001", "\u0001\u0002").Replace("\0", "\u0001\u0001");

        private static string Unescape(string text) => text.Replace("\u0001\u0001", "\0").Replace("\u0001\u0002", "\u0001");
    }
}
