namespace Tossup.Engine.Tests;

public abstract class MemberStories(Rulebook rules) : Story(rules)
{
    public sealed class Classic() : MemberStories(Rulebooks.Classic);
    public sealed class November() : MemberStories(Rulebooks.November);

    [Fact]
    public void An_order_is_for_an_account_that_exists_and_that_its_sender_may_use()
    {
        Trader broker = AdmitsBroker("broker", dollarsEach: 10, "ann");
        AdmitsBroker("rival", dollarsEach: 10, "ben");

        Maya.Subaccount(1).Bids(1, at: 0.40m).ShouldBeRejected(Rejection.AccountNotFound);
        Maya.Customer("ann").Bids(1, at: 0.40m).ShouldBeRejected(Rejection.CustomerNotPermitted);
        broker.Customer("nobody").Bids(1, at: 0.40m).ShouldBeRejected(Rejection.AccountNotFound);
        broker.Customer("ben").Bids(1, at: 0.40m).ShouldBeRejected(Rejection.CustomerNotPermitted);
        broker.Bids(1, at: 0.40m).ShouldBeRejected(Rejection.InsufficientBalance);
        broker.Customer("ann").Bids(1, at: 0.40m).ShouldBeResting();
    }

    [Fact]
    public void A_restricted_key_acts_for_its_own_subaccount_and_no_other()
    {
        Trader desk = Maya.OpensSubaccount(dollars: 10);
        var bot = new Trader(Exchange, Maya.RegistersKey(subaccount: 1).Account());
        var (primary, group) = (Maya.Bids(1, at: 0.40m), Maya.CreatesOrderGroup(limit: 5));

        Assert.Equal(desk.Account.Id, bot.Bids(1, at: 0.40m).State.Account);
        Outcome[] outcomes =
        [
            bot.Subaccount(0).Bids(1, at: 0.40m),
            bot.Subaccount(0).Changes(group, OrderGroupAction.Delete),
            Exchange.Run(new CancelOrder(primary.Ref with { Account = bot.Subaccount(0).Ref })),
            Exchange.Run(new CancelMemberOrders(bot.Subaccount(0).Ref, Market: null)),
        ];
        Assert.All(outcomes, outcome => outcome.ShouldBeRejected(Rejection.SubaccountNotPermitted));
    }

    [Fact]
    public void A_scope_includes_its_children_and_not_its_parent()
    {
        ApiKey key = Maya.RegistersKey(KeyScopes.Read | KeyScopes.Trade);

        Assert.True(key.Allows(KeyScopes.ReadBalance) && key.Allows(KeyScopes.Trade));
        Assert.False(key.Allows(KeyScopes.Write) || key.Allows(KeyScopes.Transfer));
    }

    [Fact]
    public void Only_its_owner_revokes_a_key_and_only_once()
    {
        ApiKey key = Maya.RegistersKey();

        Exchange.Run(new RevokeKey(Tom.Member, key.Terms.PublicId)).ShouldBeRejected(Rejection.KeyNotFound);
        Exchange.Run(new RevokeKey(Maya.Member, key.Terms.PublicId)).ShouldSucceed();
        Exchange.Run(new RevokeKey(Maya.Member, key.Terms.PublicId)).ShouldBeRejected(Rejection.KeyNotFound);

        Assert.True(Exchange.State.Members[key.Id].IsRevoked);
    }

    [Fact]
    public void A_member_has_only_so_many_keys_each_for_a_subaccount_that_exists()
    {
        var another = new RegisterKey(Maya.Member, "public key", KeyScopes.All, Subaccount: null, "bot");
        Exchange.Run(another with { Subaccount = 1 }).ShouldBeRejected(Rejection.AccountNotFound);
        ApiKey[] keys = [.. Enumerable.Range(0, IsClassic ? 1000 : 100).Select(_ => Maya.RegistersKey())];

        Exchange.Run(another).ShouldBeRejected(Rejection.TooManyKeys);
        Exchange.Run(new RevokeKey(Maya.Member, keys[0].Terms.PublicId));
        Exchange.Run(another).ShouldSucceed();
    }

    [Fact]
    public void Deleted_keys_stay_in_memory_so_a_member_can_have_had_only_so_many()
    {
        Exchange.Restart(Exchange.Rules with { MaxKeysEver = 3 });
        var another = new RegisterKey(Maya.Member, "public key", KeyScopes.All, Subaccount: null, "bot");
        for (int i = 0; i < 3; i++) Exchange.Run(new RevokeKey(Maya.Member, Maya.RegistersKey().Terms.PublicId));

        Exchange.Run(another).ShouldBeRejected(Rejection.TooManyKeys);
        Exchange.Run(another with { Member = Tom.Member }).ShouldSucceed();
    }

    [Fact]
    public void Generated_ids_step_around_those_that_a_setup_chose()
    {
        (Guid groupId, string keyId) = (Exchange.State.Ids.Of(IdKind.OrderGroup, 2), $"{Exchange.State.Ids.Of(IdKind.Key, 2)}");
        var carol = new MemberSetup(new MemberProfile("carol"))
        {
            Groups = [new OrderGroupSetup(groupId, Contracts(5))],
            Keys = [new KeyTerms(keyId, "public key")],
        };
        Exchange.Run(new Setup { Members = [carol] }).ShouldSucceed();

        Assert.NotEqual(groupId, Maya.CreatesOrderGroup(limit: 5).Id);
        Assert.NotEqual(keyId, Maya.RegistersKey().Terms.PublicId);
    }
}
