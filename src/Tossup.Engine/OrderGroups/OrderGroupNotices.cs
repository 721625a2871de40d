namespace Tossup.Engine;

/// <summary>
/// Something was done to a group, by its owner or by a fill that tripped it. The cancels follow a trigger and come
/// before a delete.
/// </summary>
public sealed record OrderGroupChanged(
    Guid Group, long Number, AccountId Account, OrderGroupAction Action, Quantity Limit) : Notice
{
    internal override void ApplyTo(ExchangeState state)
    {
        switch (Action)
        {
            case OrderGroupAction.Create:
                state.Groups.Add(new OrderGroup(Group, Number, state.Members[Account], Limit));
                state.Serials.Group = Math.Max(state.Serials.Group, Number);
                break;
            case OrderGroupAction.Reset: state.Groups[Group].Reset(); break;
            case OrderGroupAction.Delete: state.Groups.Remove(state.Groups[Group]); break;
            case OrderGroupAction.Trigger: state.Groups[Group].IsTriggered = true; break;
            default: state.Groups[Group].Limit = Limit; break;
        }
    }
}
