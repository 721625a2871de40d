// jspurefix over TLS, with the file of `tossup fix dictionary`. It buys five at 43 cents, and prints the trade.
import { certificate, fix, keyOf } from "./exchange.js";
import "reflect-metadata";
import { constants, sign } from "node:crypto";
import { readFileSync } from "node:fs";
import { AsciiSession, AsciiSessionMsgFactory, EmptyLogFactory, SessionLauncher } from "jspurefix";
import type { IJsFixConfig, ILooseObject, ISessionDescription, MsgView } from "jspurefix";

const key = keyOf("alice");

// The Logon's body is made before its header, so the header is given the time that was signed.
class SigningFactory extends AsciiSessionMsgFactory {
  private readonly signedAt = new Date();

  override logon(): ILooseObject {
    const time = this.signedAt.toISOString().replaceAll("-", "").replace("T", "-").replace("Z", "");
    const text = Buffer.from([time, "A", 1, key.id, "KalshiNR"].join("\x01"));
    const signature = sign("sha256", text, { key: key.pem, padding: constants.RSA_PKCS1_PSS_PADDING }).toString("base64");

    // Left to add RawDataLength itself, jspurefix ends it with a bar in place of SOH.
    return { ...super.logon(), DefaultApplVerID: "9", RawDataLength: signature.length, RawData: Buffer.from(signature) };
  }

  override header(type: string, seqNum: number, time: Date, overrides?: ILooseObject): ILooseObject {
    return super.header(type, seqNum, type === "A" ? this.signedAt : time, overrides);
  }
}

class Buyer extends AsciiSession {
  constructor(config: IJsFixConfig) {
    super(config);
    this.logReceivedMsgs = false;
  }

  protected onReady(): void {
    this.send("D", { ClOrdID: "from-js", Symbol: "RAIN-TOMORROW", Side: "1", OrdType: "2", OrderQty: 5, Price: 43 });
  }

  protected onApplicationMsg(_type: string, report: MsgView): void {
    if (report.getString("ExecType") !== "F") return;

    console.log(`Bought ${report.getString("LastQty")} at ${report.getString("LastPx")}, fee ${report.getString("MiscFeeAmt")}`);
    this.done();
  }

  protected onDecoded(type: string, text: string): void {
    if (type === "3") console.log(`Rejected ${text}`);
  }

  protected onEncoded(type: string, text: string): void {
    this.onDecoded(type, text);
  }

  protected onLogon = (): boolean => true;
  protected onStopped = (): void => undefined;
}

class Launcher extends SessionLauncher {
  constructor(dictionary: string | undefined) {
    const tls = { rejectUnauthorized: true, nodeTlsConnectionOptions: { ca: readFileSync(certificate ?? "") } };
    const tcp = { host: fix.host, port: fix.KalshiNR, tls };
    const description = {
      application: { name: "buyer", type: "initiator", protocol: "ascii", resilient: false, dictionary, tcp },
      BeginString: "FIXT.1.1",
      SenderCompId: key.id,
      TargetCompID: "KalshiNR",
      HeartBtInt: 30,
      ResetSeqNumFlag: true,
    };
    super(description as ISessionDescription, null, new EmptyLogFactory());
  }

  protected override makeSessionMsgFactory = (description: ISessionDescription) => new SigningFactory(description);
  protected override makeFactory = () => ({ makeSession: (config: IJsFixConfig) => new Buyer(config) });
}

await new Launcher(process.argv[2]).run();
