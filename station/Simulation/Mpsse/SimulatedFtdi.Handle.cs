namespace Station.Simulation;

/// <summary>The driver's view of the channel.</summary>
internal sealed partial class SimulatedFtdi
{
    /// <summary>Null if the adapter is absent or already open.</summary>
    public Handle? Open()
    {
        lock (gate)
        {
            WaitOutHang();
            if (!IsPresent || IsOpen)
            {
                return null;
            }

            Opens++;
            return current = new Handle(this);
        }
    }

    private void WaitOutHang()
    {
        while (log.Has(AdapterFault.Hang))
        {
            Monitor.Wait(gate);
        }
    }

    /// <summary>Its calls throw <see cref="IOException"/> once the adapter has vanished. Closing moves no pin.</summary>
    internal sealed class Handle(SimulatedFtdi adapter)
    {
        private static readonly TimeSpan RoundTripTime = TimeSpan.FromMilliseconds(1);

        /// <summary>A read that comes up short returns at once, and counts this much time.</summary>
        public TimeSpan ReadTimeout { get; set; } = TimeSpan.FromSeconds(1);

        /// <summary>Leaving MPSSE mode lets every line float and forgets every setting.</summary>
        public void SetMode(bool mpsse) => Use(() =>
        {
            if (!mpsse && !adapter.log.Has(AdapterFault.Silent))
            {
                adapter.Reset();
            }
            else if (mpsse)
            {
                adapter.engine ??= new MpsseEngine(adapter.Chip, adapter.board, adapter.log, adapter.Habits, adapter.replies);
            }
        });

        public void Purge(bool replies, bool commands) => Use(() =>
        {
            adapter.replies.RemoveAll(_ => replies);
            (commands ? adapter.engine : null)?.DropInput();
        });

        public void Write(byte[] bytes) => Use(() =>
        {
            adapter.engine?.Receive(bytes);
            Pass(RoundTripTime);
        });

        public byte[] Read(int count)
        {
            byte[] bytes = [];
            Use(() =>
            {
                var replies = adapter.replies;
                adapter.RoundTrips++;
                replies.InsertRange(0, adapter.log.Take(AdapterFault.Reject) ? [0xFA, 0x80] : []);
                replies.RemoveRange(0, replies.Count > 0 && adapter.log.Take(AdapterFault.ShortReply) ? 1 : 0);
                bytes = adapter.log.Has(AdapterFault.Silent) ? [] : [.. replies.Take(count)];
                replies.RemoveRange(0, bytes.Length);
                if (bytes.Length < count)
                {
                    Pass(ReadTimeout);
                }
            });
            return bytes;
        }

        public void Close()
        {
            lock (adapter.gate)
            {
                adapter.current = adapter.current == this ? null : adapter.current;
            }
        }

        private void Pass(TimeSpan time)
        {
            adapter.log.Now += MpsseLog.Ticks(time);
            adapter.board.ConsultBench();
            adapter.engine?.Run(ReadTimeout);
            adapter.NoticeVanishing();
        }

        private void Use(Action call)
        {
            lock (adapter.gate)
            {
                adapter.WaitOutHang();
                if (adapter.current != this)
                {
                    throw new IOException($"The handle of the simulated adapter {adapter.Serial} is dead.");
                }

                call();
            }
        }
    }
}
