using Microsoft.Extensions.Time.Testing;

namespace DynRd.Pipeline.Tests.Studies;

/// <summary>
/// Whoever sleeps on this clock wakes at once, that much later. To get through days, every sleep can
/// be made to last half an hour.
/// </summary>
internal sealed class HurriedClock(DateTimeOffset start, bool oversleeps, Action<DateTimeOffset> woke)
    : FakeTimeProvider(start)
{
    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        ITimer timer = base.CreateTimer(callback, state, dueTime, period);
        Advance(oversleeps ? TimeSpan.FromMinutes(30) : dueTime);
        woke(GetUtcNow());
        return timer;
    }
}
