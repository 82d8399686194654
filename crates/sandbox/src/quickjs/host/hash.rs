//! The digests behind `crypto.createHash`.

use rquickjs::{Ctx, Object, Result, TypedArray, function::Func};
use sha2::Digest;

fn digest(algorithm: &str, bytes: &[u8]) -> Option<Vec<u8>> {
    Some(match algorithm {
        "md5" => md5::Md5::digest(bytes).to_vec(),
        "sha1" => sha1::Sha1::digest(bytes).to_vec(),
        "sha224" => sha2::Sha224::digest(bytes).to_vec(),
        "sha256" => sha2::Sha256::digest(bytes).to_vec(),
        "sha384" => sha2::Sha384::digest(bytes).to_vec(),
        "sha512" => sha2::Sha512::digest(bytes).to_vec(),
        _ => return None,
    })
}

/// `digest` gives nothing for an algorithm that is not here.
pub(super) fn add<'js>(group: &Object<'js>) -> Result<()> {
    let of_bytes = |ctx: Ctx<'js>, algorithm: String, bytes: TypedArray<'js, u8>| {
        let hash = digest(&algorithm, &crate::raw::bytes_of(&bytes));
        hash.map(|hash| TypedArray::<u8>::new_copy(ctx, hash)).transpose()
    };
    group.set("digest", Func::from(of_bytes))
}
