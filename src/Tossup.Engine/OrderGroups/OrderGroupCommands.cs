namespace Tossup.Engine;

public sealed record CreateOrderGroup(AccountRef Account, Quantity Limit, int Shard = 0) : ICommand
{
    Rejection ICommand.RunOn(Exchange exchange) => exchange.Groups.Create(this);
}

/// <summary>The numbers are stored: never reuse one.</summary>
public enum OrderGroupAction : byte
{
    Create = 1,
    Reset = 2,
    Delete = 3,
    Trigger = 4,
    UpdateLimit = 5,
}

/// <summary>Any action but Create. Only <see cref="OrderGroupAction.UpdateLimit"/> reads the limit.</summary>
public sealed record ChangeOrderGroup(
    AccountRef Account, Guid Group, OrderGroupAction Action, Quantity Limit = default, int Shard = 0) : ICommand
{
    Rejection ICommand.RunOn(Exchange exchange) => exchange.Groups.Change(this);
}
