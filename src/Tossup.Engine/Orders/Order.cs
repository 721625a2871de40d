namespace Tossup.Engine;

/// <summary>An order in memory. Instances are reused, so keep its <see cref="State"/> and never the order itself.</summary>
public sealed class Order
{
    private OrderState _state;

    internal Order(int slot, Position position) => (Slot, Position) = (slot, position);

    public ref readonly OrderState State => ref _state;
    public Account Account => Position.Account;
    public Market Market => Position.Market;

    internal int Slot { get; }
    internal Position Position { get; set; }
    internal OrderGroup? Group { get; set; }

    internal void Become(in OrderState state) => _state = state;
}
