using Station.Links;

namespace Station.Hosting;

/// <summary>Where an instrument's clients come and go. No call blocks, and a client that misbehaves is no fault.</summary>
internal interface IClientSide : IDisposable
{
    LinkUrl Url { get; }

    /// <summary>What the present client has sent. Empty if there is nothing, or nobody.</summary>
    byte[] Receive();

    /// <summary>What nobody is there to take is lost, as on a serial line.</summary>
    void Send(byte[] bytes);
}
