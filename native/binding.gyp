{
  "variables": {"compare_content%": 0, "sanitize%": 0},
  "targets": [
    {
      "target_name": "envish",
      "sources": ["addon.cc", "launch_block.cc", "readings.cc"],
      "include_dirs": ["."],
      "defines": ["NAPI_VERSION=8", "NAPI_DISABLE_CPP_EXCEPTIONS", "NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS"],
      # A Node that is linked to a shared libuv, as conda's is, has uv.h in the folder above its own headers.
      "cflags": ["-fvisibility=hidden", "-fno-plt", "-idirafter", "<(node_root_dir)/include"],
      "conditions": [
        ["compare_content==1", {"defines": ["ENVISH_COMPARE_CONTENT"]}],
        ["sanitize==1", {"cflags": ["-fsanitize=address", "-g"], "ldflags": ["-fsanitize=address"]}]
      ]
    }
  ]
}
