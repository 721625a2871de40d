namespace Tossup.Engine;

internal sealed class OrderGroupDesk(ExchangeState state, Recorder recorder, Rulebook rules)
{
    public static bool IsValidLimit(Quantity limit) => limit >= Limits.MinGroupLimit && limit <= Limits.MaxGroupLimit;

    public Rejection Create(CreateOrderGroup request)
    {
        if (state.Pause.Exchange) return Rejection.ExchangePaused;
        Rejection refused = state.Members.Resolve(request.Account, request.Shard, out Account account);
        if (refused != Rejection.None) return refused;
        if (!IsValidLimit(request.Limit)) return Rejection.InvalidOrderGroupLimit;

        Member member = account.Member;
        if (member.GroupsByNumber.Count >= rules.MaxOrderGroups && !member.IsHouse) return Rejection.TooManyOrderGroups;

        Open(account, request.Limit, chosenId: null);
        return Rejection.None;
    }

    public Rejection Change(ChangeOrderGroup request)
    {
        ArgumentOutOfRangeException.ThrowIfEqual(request.Action, OrderGroupAction.Create);
        if (state.Pause.Exchange) return Rejection.ExchangePaused;

        // A subaccount that does not exist is just one more that does not own the group.
        Rejection refused = state.Members.Resolve(request.Account, request.Shard, out Account account);
        if (refused is Rejection.SubaccountNotPermitted or Rejection.CustomerNotPermitted) return refused;

        OrderGroup? group = refused == Rejection.None ? state.Groups.Find(request.Group, account) : null;
        if (group is null) return Rejection.OrderGroupNotFound;

        switch (request.Action)
        {
            case OrderGroupAction.UpdateLimit when !IsValidLimit(request.Limit):
                return Rejection.InvalidOrderGroupLimit;
            case OrderGroupAction.UpdateLimit:
                Record(group, request.Action, request.Limit);
                if (!group.IsTriggered && rules.Trips(group.VolumeAt(state.Now), group.Limit)) Trip(group);
                break;
            case OrderGroupAction.Trigger:
                Trip(group);
                break;
            case OrderGroupAction.Delete:
                recorder.CancelAll(group.Orders, CancelReason.OrderGroup);
                Record(group, request.Action, group.Limit);
                break;
            default:
                Record(group, request.Action, group.Limit);
                break;
        }

        return Rejection.None;
    }

    public void Open(Account account, Quantity limit, Guid? chosenId)
    {
        // A setup may have chosen an id that an earlier run with the same salt generated.
        long number = state.Serials.Group + 1;
        while (chosenId is null && state.Groups.Find(state.Ids.Of(IdKind.OrderGroup, number)) is not null) number++;

        Guid id = chosenId ?? state.Ids.Of(IdKind.OrderGroup, number);
        recorder.Record(new OrderGroupChanged(id, number, account.Id, OrderGroupAction.Create, limit));
    }

    public void Trip(OrderGroup group)
    {
        Record(group, OrderGroupAction.Trigger, group.Limit);
        recorder.CancelAll(group.Orders, CancelReason.OrderGroup);
    }

    private void Record(OrderGroup group, OrderGroupAction action, Quantity limit) =>
        recorder.Record(new OrderGroupChanged(group.Id, group.Number, group.Account.Id, action, limit));
}
