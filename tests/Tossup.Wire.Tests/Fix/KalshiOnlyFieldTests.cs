using System.Text;
using Tossup.Fix.Dictionary;
using Validator = QuickFix.DataDictionary.DataDictionary;

namespace Tossup.Wire.Tests.Fix;

/// <summary>An engine that is set up with the printed dictionary must also take what only Kalshi sends.</summary>
public sealed class KalshiOnlyFieldTests
{
    private static readonly Validator Transport = Load(DictionaryPart.Transport), Application = Load(DictionaryPart.Application);

    [Theory]
    [InlineData("X", "268=1|279=0|55=A|269=2|270=0.6500|271=3.00|272=20260817|273=16:00:00.789|2446=1|828=1|1003=t|21046=9;3;2")]
    [InlineData("U3", "45=2|21004=5")]
    [InlineData("b", "131=ask|303=1|55=PARLAY-A|100=1")]
    [InlineData("AG", "131=ask|658=99|58=legs|20187=duplicated_legs|20185=2|20186=A|20186=B")]
    [InlineData("8", "6=0|11=a|14=0|17=1;0|37=o|38=1|39=0|54=1|55=A|150=0|151=1|378=99|2964=1")]
    [InlineData("j", "380=4")]
    public void The_printed_dictionary_takes_it(string type, string fields)
    {
        string body = $"35={type}|34=2|49=Kalshi|52=20261102-15:00:00.000|56=key|{fields}|".Replace('|', '\u0001');
        string head = $"8=FIXT.1.1\u00019={body.Length}\u0001{body}";
        string frame = $"{head}10={head.Sum(letter => letter) % 256:000}\u0001";
        var message = new QuickFix.Message(frame, Transport, Application, validate: true);

        Assert.Null(Record.Exception(() => Validator.Validate(message, Transport, Application, "FIXT.1.1", type)));
    }

    private static Validator Load(DictionaryPart part) =>
        new(new MemoryStream(Encoding.UTF8.GetBytes(DictionaryXml.Of(part))));
}
