namespace Tossup.Wire.Tests.Fix;

public sealed class QuickFixTests : FixStory
{
    [Fact]
    public async Task An_unmodified_initiator_quotes_in_a_group_is_filled_and_resets_it()
    {
        await Admit("quick");
        using QuickFixTrader maker = await QuickFixTrader.LogOnAsync(Exchange, "quick", SkipPending);
        FixTrader bob = await LogOn("bob");

        string group = (await maker.Sends("35=UOG|20131=1|20132=10").Hears("35=UOH|20132=10"))[0][20130];
        await maker.Sends($"35=D|11=a|38=25|40=2|44=40|54=1|55={Market}|526={group}").Hears("150=0|11=a");
        await maker.Sends($"35=G|11=b|41=a|38=25|40=2|44=41|54=1|55={Market}").Hears("150=5|11=b|44=41");
        await bob.Sells("hit", 10, at: 41).Hears("150=F");

        await maker.Hears("150=F|31=41|32=10.00|1704=-4.1000", "150=4|58=ORDER_GROUP_CANCEL");
        await maker.Sends($"35=UOG|20131=2|20130={group}").Hears($"35=UOH|20130={group}");
        await maker.Sends($"35=F|11=c|41=b|54=1|55={Market}").Hears("35=9|102=1");
        await maker.Sends("35=UOG|20131=9").Hears("35=3|373=5");
    }
}
