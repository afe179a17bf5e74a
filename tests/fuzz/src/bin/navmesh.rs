//! The body of a `.navmesh`, under a header whose checksum is true.

#![no_main]

libfuzzer_sys::fuzz_target!(|body: &[u8]| {
    let (checksum, length) = (crc32fast::hash(body), body.len() as u64);
    let file: [&[u8]; 5] =
        [b"NAVSCOPE", &1_u32.to_le_bytes(), &checksum.to_le_bytes(), &length.to_le_bytes(), body];
    navscope_fuzz::open_and_use("mesh.navmesh", &file.concat());
    navscope_fuzz::open_and_use("mesh.navmesh", &[b"NAVSCOPE", body].concat());
});
