#include "store/sha256.h"

#include <fcntl.h>
#include <openssl/evp.h>

#include <memory>

#include "base/error.h"
#include "base/files.h"

namespace xtc::store {

std::string sha256_of_file(const Path& path) {
  const Fd fd = open_file(path, O_RDONLY);
  const std::unique_ptr<EVP_MD_CTX, decltype(&EVP_MD_CTX_free)> context(EVP_MD_CTX_new(),
                                                                        EVP_MD_CTX_free);
  if (!context || EVP_DigestInit_ex(context.get(), EVP_sha256(), nullptr) != 1) {
    throw Error("OpenSSL offers no SHA-256");
  }
  std::vector<char> buffer(1 << 17);
  while (const size_t count = read_some(fd.get(), buffer.data(), buffer.size(), path)) {
    EVP_DigestUpdate(context.get(), buffer.data(), count);
  }
  unsigned char digest[32];
  EVP_DigestFinal_ex(context.get(), digest, nullptr);
  std::string hex;
  for (const unsigned char byte : digest) hex += format("{:02x}", byte);
  return hex;
}

}  // namespace xtc::store
