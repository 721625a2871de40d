using System.Text;
using Tossup.Engine;
using Tossup.Fix.Recovery;
using Tossup.Fix.Reports;

namespace Tossup.Wire.Tests.Fix;

public sealed class RequestIdsTests
{
    [Fact]
    public void A_keys_latest_hundred_thousand_ids_are_kept_and_not_many_more()
    {
        var ids = new RequestIds();
        var key = new KeyId(1);

        for (int sent = 1; sent <= 250_000; sent++)
        {
            ids.Add(new Request { Kind = RequestKind.NewOrder, Key = key, ClOrdID = Id(sent) });
            if (sent > 100_000 && sent % 1_000 == 0) Assert.True(ids.Contains(key, Id(sent - 99_999)));
        }

        Assert.InRange(ids.Count, 100_000, 120_000);
        Assert.False(ids.Contains(key, Id(1)));

        static byte[] Id(int number) => Encoding.ASCII.GetBytes($"o{number}");
    }
}
