namespace Tossup.Engine.Tests;

/// <summary>
/// The exchange's rules, said as plainly as possible: lists, decimals and no running totals. It never plans ahead.
/// It does the thing to a copy of itself, looks at the result, and throws the copy away if that breaks a rule.
/// </summary>
internal sealed partial record Model(Rulebook Rules, PublicIds Ids)
{
    public List<ModelMarket> Markets { get; private init; } = [];
    public List<ModelAccount> Accounts { get; private init; } = [];
    public List<ModelPosition> Positions { get; private init; } = [];
    public List<ModelGroup> Groups { get; private init; } = [];

    /// <summary>Every order there has been, in order of joining the queue.</summary>
    public List<ModelOrder> Orders { get; private init; } = [];

    /// <summary>What the latest command did.</summary>
    public List<object> Log { get; private init; } = [];

    public Timestamp Now { get; private set; } = World.Start;
    public Pause Pause { get; private set; }
    public IEnumerable<ModelOrder> Open => Orders.Where(order => order.IsOpen);

    private (MemberId, string)[] TransferIds { get; set; } = [];
    private int GroupsCreated { get; set; }

    public static Model Of(Setup setup, Rulebook rules, PublicIds ids)
    {
        var model = new Model(rules, ids);
        foreach ((MarketListing listing, MarketPhase phase) in setup.Markets)
        {
            EventListing listed = setup.Events.Single(each => each.Ticker == listing.EventTicker);
            FeeSchedule fees = setup.Series.Single(series => series.Ticker == listed.SeriesTicker).Fees;
            decimal multiplier = (listed.FeeMultiplierOverride ?? fees.Multiplier) / 10_000m;
            var market = new ModelMarket(
                new MarketId(model.Markets.Count + 1), listing, listed.Netting, listed.FeeTypeOverride ?? fees.Type, multiplier);
            model.Markets.Add(market with { Status = phase.Status, ClosesAt = phase.ClosesAt });
        }

        model.Accounts.Add(new ModelAccount(new AccountName(Member.House), SellFloor: null) { Cash = 1_000_000_000 });
        model.Accounts.AddRange(
            from member in setup.Members.Index()
            from account in member.Item.Accounts
            let name = new AccountName(new MemberId(member.Index + 2), account.Subaccount, account.Customer)
            select new ModelAccount(name, member.Item.Profile.SellPositionFloor?.ToDecimal())
            {
                Cash = account.Balance.ToDecimal(),
                Nets = member.Item.Profile.NetsByDefault,
            });
        return model;
    }

    public (Model After, Rejection Rejection) Run(ICommand command)
    {
        Model trial = Copy();
        Rejection rejection = command switch
        {
            PlaceOrder order => trial.Place(order),
            AmendOrder amend => trial.Amend(amend),
            DecreaseOrder decrease => trial.Decrease(decrease),
            CancelOrder cancel => trial.Cancel(cancel),
            CancelSessionOrders session => trial.CancelAll(order => order.Terms.Session == session.Session),
            CancelMemberOrders all => trial.CancelAll(
                order => order.Account == all.Account.NameOn(0) && order.Market == (all.Market ?? order.Market)),
            CreateOrderGroup group => trial.Create(group),
            ChangeOrderGroup change => trial.Change(change),
            Deposit deposit => trial.Move(from: null, deposit.Account.NameOn(0), deposit.Amount),
            Withdraw withdrawal => trial.Move(withdrawal.Account.NameOn(0), to: null, withdrawal.Amount),
            Transfer transfer => trial.Transfer(transfer),
            SetNetting netting => trial.Switch(netting),
            SetPause pause => trial.Switch(pause),
            ChangeMarket change => trial.Change(change),
            DetermineMarket result => trial.Determine(result),
            _ => throw new NotSupportedException($"The model does not know {command}."),
        };
        return (rejection == Rejection.None ? trial : this with { Log = [] }, rejection);
    }

    public ModelMarket this[MarketId id] => Markets[id.Number - 1];

    private ModelAccount this[AccountName name] => Accounts.Single(account => account.Name == name);

    private static decimal Floor(decimal amount, decimal step) => decimal.Floor(amount / step) * step;

    private static decimal Ceiling(decimal amount, decimal step) => decimal.Ceiling(amount / step) * step;

    private Model Copy() => this with
    {
        Markets = [.. Markets.Select(market => market with { })],
        Accounts = [.. Accounts.Select(account => account with { })],
        Positions = [.. Positions.Select(position => position with { })],
        Groups = [.. Groups.Select(group => group with { })],
        Orders = [.. Orders.Select(order => order.IsOpen ? order with { } : order)],
        Log = [],
    };

    private Rejection Create(CreateOrderGroup request)
    {
        AccountName owner = request.Account.NameOn(0);
        if (Pause.Exchange) return Rejection.ExchangePaused;
        if (request.Limit.ToDecimal() < 1) return Rejection.InvalidOrderGroupLimit;

        Groups.Add(new ModelGroup(Ids.Of(IdKind.OrderGroup, ++GroupsCreated), owner) { Limit = request.Limit.ToDecimal() });
        bool tooMany = Groups.Count(group => group.Account.Member == owner.Member) > Rules.MaxOrderGroups;
        return tooMany && owner.Member != Member.House ? Rejection.TooManyOrderGroups : Rejection.None;
    }

    private Rejection Change(ChangeOrderGroup request)
    {
        if (Pause.Exchange) return Rejection.ExchangePaused;
        if (FindGroup(request.Group, request.Account.NameOn(0)) is not ModelGroup group) return Rejection.OrderGroupNotFound;

        if (request.Action == OrderGroupAction.Reset) (group.IsTriggered, group.Fills) = (false, []);
        if (request.Action is OrderGroupAction.Trigger or OrderGroupAction.Delete) Trigger(group);
        if (request.Action == OrderGroupAction.Delete) Groups.Remove(group);
        if (request.Action != OrderGroupAction.UpdateLimit) return Rejection.None;

        group.Limit = request.Limit.ToDecimal();
        TriggerIfOverLimit(group);
        return group.Limit < 1 ? Rejection.InvalidOrderGroupLimit : Rejection.None;
    }

    private ModelGroup? FindGroup(Guid? id, AccountName owner) => Groups.Find(group => group.Id == id && group.Account == owner);

    private void TriggerIfOverLimit(ModelGroup group)
    {
        decimal volume = group.Fills.Where(fill => fill.At > Now - Seconds(15)).Sum(fill => fill.Count);
        if (volume > group.Limit || (volume == group.Limit && Rules.GroupTriggersAtLimit)) Trigger(group);
    }

    private void Trigger(ModelGroup group)
    {
        group.IsTriggered = true;
        EndAll(order => order.Terms.Group == group.Id, CancelReason.OrderGroup);
    }
}
