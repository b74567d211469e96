namespace Station.Domain;

/// <summary>The unit is at fault, so the run's verdict is <c>fail</c>. Any other exception in a step is an <c>error</c>.</summary>
public sealed class UnitFailureException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>The fixture, an instrument or the station's own set-up is at fault. It says nothing about the unit.</summary>
public sealed class StationFaultException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>What a user typed, scanned or saved cannot be used. The message gives the cause and the cure.</summary>
internal sealed class BadInputException(string message, Exception? cause = null) : Exception(message, cause);
