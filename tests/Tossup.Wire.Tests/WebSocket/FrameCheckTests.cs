using System.Reflection;
using System.Text.Json;
using Tossup.Api;

namespace Tossup.Wire.Tests.WebSocket;

/// <summary>The check that the other tests rely on passes Kalshi's own frames, and fails altered ones.</summary>
[InProcess]
public sealed class FrameCheckTests
{
    [Fact]
    public void Kalshis_own_book_frames_pass_in_the_dialect_of_their_date() => Assert.All(
        KalshiFrames.Real.Where(frame => frame.GetProperty("type").GetString() is not ("ticker" or "trade")),
        frame => Assert.Empty(KalshiFrames.Faults(frame.TryGetProperty("sending_ts_ms", out _) ? "2026-11" : "classic", frame)));

    [Theory]
    [InlineData("\"0.8400\"", "\"0.84\"")]
    [InlineData("\"-25.00\"", "-25")]
    [InlineData("\"side\":\"no\"", "\"side\":\"ask\"")]
    [InlineData("\"side\":\"no\"", "\"side\":\"no\",\"price\":84")]
    [InlineData("\"clock\"", "\"seq\"")]
    public void An_altered_frame_fails(string real, string altered)
    {
        string delta = KalshiFrames.Real.First(frame => frame.GetProperty("type").ValueEquals("orderbook_delta")).GetRawText();
        Assert.NotEmpty(
            KalshiFrames.Faults("2026-11", JsonElement.Parse(delta.Replace(real, altered, StringComparison.Ordinal))));
    }

    [Fact]
    public void Every_error_has_Kalshis_number_and_words()
    {
        IEnumerable<(int, string)> ours = typeof(SocketError).GetProperties(BindingFlags.Public | BindingFlags.Static)
            .Where(property => property.Name != nameof(SocketError.ChangedInterval))
            .Select(property => (SocketError)property.GetValue(null)!).Select(error => (error.Code, error.Message));

        // Those about intervals came later than the file.
        Assert.Equal(KalshiFrames.Errors, ours.Where(error => error.Item1 != 29).Order());
    }
}
