// QuickFIX for C++, with the settings of `tossup fix config` as they stand. It buys five at 43 cents, and prints the trade.
#include <openssl/evp.h>
#include <openssl/pem.h>
#include <quickfix/Application.h>
#include <quickfix/FileStore.h>
#include <quickfix/Session.h>
#include <quickfix/SessionSettings.h>
#include <quickfix/SocketInitiator.h>

#include <future>
#include <iostream>
#include <vector>

namespace tag = FIX::FIELD;

// RSA-PSS with SHA-256, in base64.
static std::string sign(const std::string& keyFile, const std::string& text) {
  BIO* file = BIO_new_file(keyFile.c_str(), "r");
  EVP_PKEY* key = PEM_read_bio_PrivateKey(file, nullptr, nullptr, nullptr);
  EVP_MD_CTX* digest = EVP_MD_CTX_new();
  EVP_PKEY_CTX* options = nullptr;
  EVP_DigestSignInit(digest, &options, EVP_sha256(), nullptr, key);
  EVP_PKEY_CTX_set_rsa_padding(options, RSA_PKCS1_PSS_PADDING);

  size_t length = EVP_PKEY_size(key);
  std::vector<unsigned char> signature(length), base64(2 * length);
  EVP_DigestSign(digest, signature.data(), &length, reinterpret_cast<const unsigned char*>(text.data()), text.size());
  int digits = EVP_EncodeBlock(base64.data(), signature.data(), static_cast<int>(length));
  EVP_MD_CTX_free(digest);
  EVP_PKEY_free(key);
  BIO_free(file);
  return std::string(base64.begin(), base64.begin() + digits);
}

class Buyer : public FIX::NullApplication {
 public:
  explicit Buyer(const FIX::SessionSettings& settings) : settings_(settings) {}

  std::promise<void> traded;

 private:
  void toAdmin(FIX::Message& message, const FIX::SessionID& session) override {
    const FIX::Header& header = message.getHeader();
    if (header.getField(tag::MsgType) == "3") std::cout << "Rejected " << message << std::endl;
    if (header.getField(tag::MsgType) != "A") return;

    std::string text = header.getField(tag::SendingTime);
    for (int next : {tag::MsgType, tag::MsgSeqNum, tag::SenderCompID, tag::TargetCompID}) text += '\x01' + header.getField(next);
    std::string signature = sign(settings_.get(session).getString("PrivateKeyFile"), text);
    message.setField(tag::RawDataLength, std::to_string(signature.size()));
    message.setField(tag::RawData, signature);
  }

  void onLogon(const FIX::SessionID& session) override {
    FIX::Message order;
    order.getHeader().setField(tag::MsgType, "D");
    order.setField(tag::ClOrdID, "from-cpp");
    order.setField(tag::Symbol, "RAIN-TOMORROW");
    order.setField(tag::Side, "1");
    order.setField(tag::OrdType, "2");
    order.setField(tag::OrderQty, "5");
    order.setField(tag::Price, "43");
    FIX::Session::sendToTarget(order, session);
  }

  void fromApp(const FIX::Message& report, const FIX::SessionID&) noexcept override {
    if (report.getField(tag::ExecType) != "F") return;

    std::cout << "Bought " << report.getField(tag::LastQty) << " at " << report.getField(tag::LastPx) << ", fee "
              << report.getGroupRef(1, tag::NoMiscFees).getField(tag::MiscFeeAmt) << std::endl;
    traded.set_value();
  }

  const FIX::SessionSettings& settings_;
};

int main(int, char** arguments) {
  FIX::SessionSettings settings(arguments[1]);
  Buyer buyer(settings);
  FIX::FileStoreFactory store(settings);
  FIX::SocketInitiator initiator(buyer, store, settings);
  initiator.start();
  bool hasTraded = buyer.traded.get_future().wait_for(std::chrono::seconds(60)) == std::future_status::ready;
  initiator.stop();
  return hasTraded ? 0 : 1;
}
