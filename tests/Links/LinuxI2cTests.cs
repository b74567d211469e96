using System.Device.I2c;
using Station.Links;

namespace Station.Tests.Links;

public sealed class LinuxI2cTests : IDisposable
{
    private readonly List<string> calls = [];
    private readonly LinuxI2cLink link;
    private Action duringTransfer = () => { };

    public LinuxI2cTests() => link = new(1, Open);

    public void Dispose() => link.Dispose();

    [Fact]
    public async Task Each_call_is_one_transaction_on_a_bus_that_is_opened_once()
    {
        Assert.Empty(calls);
        await link.WriteAsync(0x1B, new byte[1025], default);
        Assert.Equal([0xAA, 0xAA], await link.ReadAsync(0x1D, 2, default));
        link.Dispose();
        Assert.Equal(["open 1", "write 1025 to 1B", "read 2 from 1D", "close"], calls);
    }

    [Theory]
    [InlineData("6 (No such device or address)")]
    [InlineData("121 (Remote I/O error)")]
    public async Task A_nack_is_left_for_the_driver_to_judge(string errno)
    {
        FailWith(errno);
        await Assert.ThrowsAsync<NoAcknowledgeException>(() => link.ReadAsync(0x1B, 1, default));
        Assert.DoesNotContain("close", calls);
    }

    [Theory]
    [InlineData("110 (Connection timed out)", "holds SCL or SDA low")]
    [InlineData("95 (Operation not supported)", "a transfer of this length")]
    [InlineData("5 (Input/output error)", "Input/output error")]
    public async Task Any_other_error_is_the_stations_and_the_bus_is_opened_afresh(string errno, string cause)
    {
        FailWith(errno);
        Assert.Contains(cause, (await Assert.ThrowsAsync<LinkException>(() => link.ReadAsync(0x1B, 1, default))).Message);
        duringTransfer = () => { };
        await link.ReadAsync(0x1B, 1, default);
        Assert.Equal(["open 1", "close", "open 1", "read 1 from 1B"], calls);
    }

    // The real library, which also shows that its messages have the form that the other tests assume.
    [UnixFact]
    public async Task A_missing_bus_is_named()
    {
        using var missing = new LinuxI2cLink(9999);
        var fault = await Assert.ThrowsAsync<LinkException>(() => missing.ReadAsync(0x1B, 1, default));
        Assert.StartsWith("There is no I2C bus /dev/i2c-9999", fault.Message);
    }

    [Fact]
    public async Task A_call_that_hangs_is_given_up_and_nothing_overtakes_it()
    {
        using var release = new ManualResetEventSlim();
        using var bounded = new LinuxI2cLink(1, Open) { Bound = TimeSpan.FromMilliseconds(50) };
        duringTransfer = release.Wait;
        Assert.Contains("is stuck", (await Assert.ThrowsAsync<LinkException>(() => bounded.ReadAsync(0x1B, 1, default))).Message);
        duringTransfer = () => { };
        await Assert.ThrowsAsync<LinkException>(() => bounded.ReadAsync(0x1B, 2, default));
        release.Set();
    }

    [Fact]
    public async Task A_cancelled_call_returns_while_the_driver_is_busy()
    {
        using var stop = new CancellationTokenSource();
        var entered = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var release = new TaskCompletionSource();
        duringTransfer = () =>
        {
            entered.TrySetResult();
            release.Task.Wait();
        };
        var first = link.ReadAsync(0x1B, 1, stop.Token);
        await entered.Task;
        stop.Cancel();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => first);

        var second = link.ReadAsync(0x1B, 2, default);
        release.SetResult();
        await second;
        Assert.Equal(["open 1", "read 1 from 1B", "read 2 from 1B"], calls);
    }

    private void FailWith(string errno) => duringTransfer = () => throw new IOException($"Error {errno} performing I2C data transfer.");

    private Bus Open(int number)
    {
        calls.Add($"open {number}");
        return new Bus(this);
    }

    private sealed class Bus(LinuxI2cTests test) : I2cBus
    {
        public override I2cDevice CreateDevice(int deviceAddress) => new Device(test, deviceAddress);

        public override void RemoveDevice(int deviceAddress) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            test.calls.Add("close");
            base.Dispose(disposing);
        }
    }

    private sealed class Device(LinuxI2cTests test, int address) : I2cDevice
    {
        public override I2cConnectionSettings ConnectionSettings => new(1, address);

        public override void Read(Span<byte> buffer)
        {
            test.duringTransfer();
            test.calls.Add($"read {buffer.Length} from {address:X2}");
            buffer.Fill(0xAA);
        }

        public override void Write(ReadOnlySpan<byte> buffer) => test.calls.Add($"write {buffer.Length} to {address:X2}");

        public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer) => throw new NotSupportedException();
    }
}
