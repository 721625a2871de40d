using Org.BouncyCastle.Crypto;
using Org.BouncyCastle.Crypto.Digests;
using Org.BouncyCastle.Crypto.Engines;
using Org.BouncyCastle.Crypto.Signers;
using Org.BouncyCastle.OpenSsl;
using Tossup.Engine;

namespace Tossup.Wire.Tests.Fix;

public sealed class LogonTests : FixStory
{
    private const int RsaKey = 0, Ed25519Key = 2, ReadOnlyKey = 3;

    [Theory]
    [InlineData(RsaKey, true)]
    [InlineData(RsaKey, false)]
    [InlineData(Ed25519Key, true)]
    public async Task A_signed_logon_is_answered_from_the_name_that_the_client_addressed(int key, bool withLength)
    {
        FixTrader alice = Connect("alice", key).LogsOn("98=0|108=3|141=Y|1137=9", withLength: withLength);

        (await alice.HearsNext()).ShouldHave($"35=A|49=KalshiNR|56={alice.SenderCompID}|98=0|108=3|141=Y|1137=9");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(222)]
    public async Task An_rsa_signature_may_have_any_salt_length_up_to_the_maximum(int saltLength)
    {
        object pem = new PemReader(new StringReader(Exchange.Key("alice").Signer.PrivatePem)).ReadObject();
        var signer = new PssSigner(new RsaEngine(), new Sha256Digest(), saltLength);
        signer.Init(forSigning: true, (pem as AsymmetricCipherKeyPair)?.Private ?? (AsymmetricKeyParameter)pem);

        FixTrader alice = Connect().LogsOn(LogonFields, text =>
        {
            signer.BlockUpdate(text);
            return signer.GenerateSignature();
        });

        await alice.Hears("35=A");
    }

    [Theory]
    [InlineData("98=0|108=2|141=Y|1137=9", "Invalid HeartBtInt")]
    [InlineData("98=0|141=Y|1137=9", "Required tag missing: HeartBtInt<108>")]
    [InlineData("98=0|108=30|1137=9", "ResetSeqNumFlag<141> must be Y")]
    [InlineData("98=1|108=30|141=Y|1137=9", "EncryptMethod<98> must be 0")]
    [InlineData("98=0|108=30|141=Y|1137=7", "DefaultApplVerID<1137> must be 9")]
    [InlineData(LogonFields + "|50=desk", "SenderSubID<50> is not allowed")]
    [InlineData(LogonFields + "|21005=yes", "UseDollars<21005> must be Y or N")]
    [InlineData(LogonFields + "|4242=Y", "Undefined tag received: 4242")]
    [InlineData(LogonFields + "|21032=N|21035=Y", "AutoTransfer<21035> is not supported")]
    [InlineData(LogonFields + "|20200=48", "MessageRetentionPeriod<20200> is only for KalshiRT")]
    [InlineData(LogonFields + "|20126=Y", "SkipPendingExecReports<21011> must be Y")]
    [InlineData(LogonFields + "|20126=Y|21011=Y|8013=Y", "CancelOrdersOnDisconnect<8013> must be N")]
    public Task A_refused_logon_gets_a_logout_that_names_the_cause(string fields, string cause) =>
        Connect().LogsOn(fields).IsLoggedOut(cause);

    [Fact]
    public async Task A_logon_must_be_signed_by_the_key_that_it_names()
    {
        await Connect().LogsOn(LogonFields, text => Exchange.Key("bob").Signer.Sign(text)).IsLoggedOut("Invalid signature");
        await Connect("alice", Ed25519Key).LogsOn(LogonFields, _ => [1, 2, 3]).IsLoggedOut("Invalid signature");
        await Connect().Sends($"35=A|{LogonFields}|96=not base64").IsLoggedOut("must be base64");
        await Connect().Sends($"35=A|{LogonFields}").IsLoggedOut("RawData<96> is required");
    }

    [Fact]
    public async Task The_header_of_a_logon_is_checked()
    {
        await With(trader => trader.SenderCompID = UnknownId).IsLoggedOut("API key not found");
        await With(trader => trader.TargetCompID = "KalshiRT").IsLoggedOut("TargetCompID<56> must be KalshiNR");
        await With(trader => trader.NextSeqNum = 7).IsLoggedOut("MsgSeqNum too high");
        await With(trader => trader.ClockError = TimeSpan.FromMinutes(-2)).IsLoggedOut("SendingTime<52> must be within 30");

        FixTrader With(Action<FixTrader> mistake)
        {
            FixTrader trader = Connect();
            mistake(trader);
            return trader.LogsOn(LogonFields);
        }
    }

    [Fact]
    public async Task Another_version_of_fix_is_told_which_one_to_use()
    {
        FixTrader alice = Connect();

        await alice.SendsBytes(alice.Frame("35=A|98=0|108=30", version: "FIX.4.4")).IsLoggedOut("must be FIXT.1.1");
    }

    [Fact]
    public Task Nothing_may_come_before_the_logon() => Connect().Buys("a", 1, at: 40).IsLoggedOut("must be Logon");

    [Fact]
    public async Task A_key_has_one_connection_at_a_time()
    {
        FixTrader first = await LogOn("alice");

        await Connect().LogsOn(LogonFields).IsLoggedOut("already exists");
        await first.Buys("a", 1, at: 40).Hears("150=0");
        await first.Sends("35=5").IsLoggedOut();

        FixTrader second = await LogOn("alice");
        await second.CancelsBuy("a", "b").Hears("150=4");
    }

    [Fact, InProcess]
    public async Task Deleting_a_key_ends_its_session()
    {
        FixTrader alice = await LogOn("alice");

        var revoke = new RevokeKey(Exchange.Venue.Directory.FindMember("alice")!.Value, alice.SenderCompID);
        await Exchange.Venue.TransactAsync(now => now.Execute(revoke).Rejection);

        await alice.IsLoggedOut("API key was deleted");
        await Connect().LogsOn(LogonFields).IsLoggedOut("API key not found");
    }

    [Fact]
    public async Task Order_entry_needs_a_key_that_can_read_and_trade()
    {
        await Admit("blind", key: """ "scopes": ["write"] """);
        await Admit("dealer", key: """ "scopes": ["read", "write::trade"] """);

        await Connect("alice", ReadOnlyKey).LogsOn(LogonFields).IsLoggedOut("API key does not have write scope");
        await Connect("blind").LogsOn(LogonFields).IsLoggedOut("API key does not have read scope");
        await (await LogOn("dealer")).Buys("a", 1, at: 40).Hears("150=0");
    }
}
