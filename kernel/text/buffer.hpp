// Growing bytes that are written through a pointer and never zeroed.
#pragma once

#include <algorithm>
#include <cstring>
#include <memory>
#include <string_view>
#include <utility>

namespace zerove {

class Buffer {
 public:
  static constexpr size_t kMargin = 32;  // bytes before the data that may be read and written

  Buffer() = default;
  Buffer(Buffer&& other) noexcept { swap(other); }

  void swap(Buffer& other) noexcept {
    std::swap(bytes_, other.bytes_);
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
  }

  char* data() const { return bytes_ ? bytes_.get() + kMargin : nullptr; }
  size_t size() const { return size_; }
  void clear() { size_ = 0; }
  void cut_to(size_t size) { size_ = size; }

  // Where up to `most` bytes may be written. `extend_to` then keeps them.
  char* room(size_t most) {
    if (size_ + most > capacity_) grow(size_ + most);
    return data() + size_;
  }
  void extend_to(const char* end) { size_ = size_t(end - data()); }

  void append(std::string_view text) {
    std::memcpy(room(text.size() + 1), text.data(), text.size());
    size_ += text.size();
  }

 private:
  void grow(size_t least) {
    const size_t capacity = std::max(least, 2 * capacity_);
    std::unique_ptr<char[]> bytes(new char[kMargin + capacity]);
    std::copy_n(data(), size_, bytes.get() + kMargin);
    bytes_ = std::move(bytes);
    capacity_ = capacity;
  }

  std::unique_ptr<char[]> bytes_;
  size_t size_ = 0, capacity_ = 0;
};

}  // namespace zerove
