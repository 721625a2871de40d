using QuickFix;
using QuickFix.Fields;

/// <summary>Lets the dictionary alone shape messages. QuickFIX/n's own factory needs its generated FIX 5.0 classes.</summary>
internal sealed class PlainMessages : IMessageFactory
{
    public ICollection<string> GetSupportedBeginStrings() => ["FIXT.1.1"];

    public Message Create(string beginString, string msgType)
    {
        var message = new Message();
        message.Header.SetField(new MsgType(msgType));
        return message;
    }

    public Message Create(string beginString, ApplVerID applVerId, string msgType) => Create(beginString, msgType);

    public Group Create(string beginString, string msgType, int groupCounterTag) => null!;
}
