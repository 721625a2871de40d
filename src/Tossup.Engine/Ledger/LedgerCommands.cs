namespace Tossup.Engine;

/// <summary>The operator pays in. The first deposit on a shard opens the account there.</summary>
public sealed record Deposit(AccountRef Account, Money Amount, int Shard = 0) : ICommand
{
    Rejection ICommand.RunOn(Exchange exchange) => exchange.Cashier.Deposit(this);
}

/// <summary>The operator pays out, from cash that no order holds.</summary>
public sealed record Withdraw(AccountRef Account, Money Amount, int Shard = 0) : ICommand
{
    Rejection ICommand.RunOn(Exchange exchange) => exchange.Cashier.Withdraw(this);
}

/// <summary>Moves free cash between two subaccounts of a member. A client id that was used before is refused.</summary>
public sealed record Transfer(MemberId Member, int From, int To, Money Amount, string ClientId, int Shard = 0) : ICommand
{
    Rejection ICommand.RunOn(Exchange exchange) => exchange.Cashier.Transfer(this);
}

/// <summary>Moves a member's free cash between shards. The first transfer to a shard opens the primary account there.</summary>
public sealed record TransferBetweenShards(MemberId Member, int FromShard, int ToShard, Money Amount) : ICommand
{
    public int FromSubaccount { get; init; }
    public int ToSubaccount { get; init; }

    /// <summary>If it has one that was used before, it is refused.</summary>
    public string? ClientId { get; init; }

    Rejection ICommand.RunOn(Exchange exchange) => exchange.Cashier.Transfer(this);
}

/// <summary>Switching on returns at once what present positions are sure to pay, and switching off takes it back.</summary>
public sealed record SetNetting(AccountRef Account, bool Enabled, int Shard = 0) : ICommand
{
    Rejection ICommand.RunOn(Exchange exchange) => exchange.Cashier.SetNetting(this);
}

/// <summary>Opens the member's lowest subaccount number that is free on the shard.</summary>
public sealed record CreateSubaccount(MemberId Member, int Shard = 0) : ICommand
{
    Rejection ICommand.RunOn(Exchange exchange) => exchange.Cashier.CreateSubaccount(this);
}
