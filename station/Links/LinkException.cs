namespace Station.Links;

/// <summary>The link itself failed: an unplugged adapter, a refused connection. This is the station's fault.</summary>
internal class LinkException(string message, Exception? cause = null) : IOException(message, cause);

/// <summary>The bus works, but nothing on it acknowledged. The driver decides whose fault that is.</summary>
internal sealed class NoAcknowledgeException(byte address) : LinkException($"No acknowledge from I2C address {address:X2}h.");
